#pragma once

#include <optional>

#include "geoflow/core/both.h"
#include "geoflow/frame/prepared_frame.h"
#include "geoflow/options.h"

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

}  // namespace geoflow
