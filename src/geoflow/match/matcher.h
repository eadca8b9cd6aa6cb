#pragma once

#include <map>
#include <optional>

#include "geoflow/frame/pyramid.h"
#include "geoflow/match/consistency.h"
#include "geoflow/match/tuning.h"

namespace geoflow {

/// The level whose matches say whether two frames show the same scene, the same way up.
inline int thumbnail_level(const Pyramid& frame) {
  return std::max(frame.top - tuning::kThumbnailBelowTop, frame.finest);
}

/// Whether frame 1's top level is too large to be searched against another of its size. It then
/// cannot be matched along a prior, and frame 2 must be looked for in it instead.
inline bool is_much_larger(const Pyramid& frame1, const Pyramid& frame2) {
  return frame1.size().area() > 2 * frame2.size().area();
}

/// A search from the top level down to `finest`, in both directions.
class PyramidSearch {
 public:
  /// The frames must have the same top level. `max_motion` is in pixels of level 0, and 0 is no
  /// limit. Without `efforts`, they follow from `finest`.
  PyramidSearch(Context& context, const Both<const Pyramid*>& frames, int finest,
                float max_motion = 0, const std::optional<tuning::Efforts>& efforts = {});

  /// The matches from frame `direction` that keep_consistent() keeps.
  MatchResult matches(Context& context, int direction) const;

 private:
  int finest_, thumbnail_;
  std::map<int, Both<Seeds>> levels_;  ///< Those that give matches.
};

}  // namespace geoflow
