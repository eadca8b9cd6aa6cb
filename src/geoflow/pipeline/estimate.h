#pragma once

/// The order of the stages: match, interpolate, refine, find occlusions. This is the Estimator's
/// work, which the commands call too once they have checked their files.

#include <optional>

#include "geoflow/frame/prepared_frame.h"
#include "geoflow/options.h"
#include "geoflow/pipeline/workspace.h"

namespace geoflow {

/// One pair, after it has passed through inputs/.
struct Pair {
  /// The second may be empty if there are matches, no refinement and no request.
  Both<cv::Mat> frames;
  cv::Mat edges = {};                   ///< Of frame 1; may be empty.
  std::optional<Matches> matches = {};  ///< Without them, the matcher makes some.
  FlowRequest request = {};
  /// Optional: those of the frames that another pair shares. The workspace must outlive them.
  Both<PreparedFrame*> prepared = {};
  cv::Mat unknown = {};  ///< As in Frames.
};

inline bool needs_backward_flow(const FlowRequest& request) {
  return request.backward || request.occlusions || request.backward_occlusions;
}

/// Throws if the method cannot answer the request.
void validate(const FlowRequest& request, const FlowOptions& options);

/// The options must be valid. With nothing to match, `warn` is told.
FlowResult estimate(Workspace& workspace, const Pair& pair, const FlowOptions& options,
                    const Warn& warn);

/// The matcher alone, for frames of any two sizes. With nothing to match, `warn` is told.
ScoredMatches find_matches(const Both<cv::Mat>& frames, const FlowOptions& options,
                           const Warn& warn);

}  // namespace geoflow
