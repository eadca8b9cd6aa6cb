#pragma once

/// The order of the stages: match, interpolate, refine.

#include <optional>

#include "geoflow/frame/pyramid.h"
#include "geoflow/match/search.h"
#include "geoflow/options.h"

namespace geoflow {

/// One pair, after it has passed through inputs/.
struct Pair {
  /// The second may be empty if there are matches, no refinement and no backward flow.
  Both<cv::Mat> frames;
  cv::Mat edges;                   ///< Of frame 1; may be empty.
  std::optional<Matches> matches;  ///< Without them, the matcher makes some.
  bool backward = false;           ///< Whether to compute the flow from frame 2 as well.
  /// Optional: what prepare_frame() gave for each frame, with FlowOptions::fast.
  Both<const Pyramid*> prepared = {};
  Arena* memory = nullptr;  ///< Optional: one that many pairs reuse, to spare its page faults.
};

struct Estimate {
  cv::Mat forward;
  cv::Mat backward;  ///< Empty unless it was asked for. It does not change `forward`.
  /// Nothing could be matched, as after a scene cut. The flow is zero, and `warn` was told.
  bool unrelated = false;
  FlowSummary summary;
};

/// The options must be valid.
Estimate estimate(const Pair& pair, const FlowOptions& options, const Warn& warn);

/// The matcher alone, for frames of any two sizes. With nothing to match, `warn` is told.
ScoredMatches find_matches(const Both<cv::Mat>& frames, const FlowOptions& options,
                           const Warn& warn);

}  // namespace geoflow
