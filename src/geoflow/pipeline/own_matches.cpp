#include "geoflow/pipeline/own_matches.h"

#include "geoflow/interpolate/dominant_motion.h"
#include "geoflow/match/guide.h"
#include "geoflow/match/turns.h"
#include "geoflow/pipeline/chance.h"
#include "geoflow/pipeline/holes.h"
#include "geoflow/pipeline/tuning.h"

namespace geoflow {
namespace {

/// Coarse matches that tell of a rotation or zoom of the whole image, or none.
std::vector<cv::Vec4f> signs_of_turn(Context& context, const MatchFrame& from, const MatchFrame& to,
                                     const Found& plain, const MatchOptions& options) {
  if (plain.sure_share >= tuning::kTurnBelowShare) return {};
  if (options.max_zoom == 1 && options.min_angle == 0 && options.max_angle == 0) return {};
  const float doubt = tuning::kSearchTurnsBelowShare - tuning::kFineShareWorth * plain.sure_share;
  if (plain.coarse_share < doubt || plain.coarse_matches.empty()) {
    return match_turned(context, from, to, options).matches;
  }
  // The thumbnails bear a turn that the finer levels do not.
  const AffineMotion motion = best_affine_motion(plain.coarse_matches);
  const cv::Vec4f slopes(motion.ux, motion.uy, motion.vx, motion.vy);
  if (slopes.dot(slopes) < tuning::kTurnStretch * tuning::kTurnStretch) return {};
  return plain.coarse_matches;
}

Found with_turn(Context& context, const MatchFrame& from, const MatchFrame& to, Found plain,
                const MatchOptions& options) {
  Found found;
  found.matches = signs_of_turn(context, from, to, plain, options);
  // Each round's matches give a better motion for the next, finer one.
  for (const int level : {std::max(from.top() - 3, from.finest), from.finest}) {
    if (found.matches.empty()) return plain;
    const Guide guide(context.arena, from.size(), best_affine_motion(found.matches));
    found = match_along(context, from, to, guide, level);
  }
  return found.coarse_share > tuning::kTurnGain * plain.coarse_share ? found : plain;
}

}  // namespace

Found complete_matches(Context& context, const MatchFrame& from, const MatchFrame& to, Found found,
                       const FlowOptions& options) {
  found = with_turn(context, from, to, std::move(found), options.matching);
  if (is_by_chance(found) || found.matches.empty()) return {};
  if (!options.fast) match_stretched_holes(context, from, to, found);
  if (const float most = options.matching.max_motion; most > 0) {
    found.keep_if([most](const cv::Vec4f& m, size_t /*index*/) {
      return std::hypot(m[2] - m[0], m[3] - m[1]) <= most;
    });
  }
  return found;
}

}  // namespace geoflow
