#pragma once

#include "tests/pipeline/fixture.h"
#include "tests/support/texture.h"

namespace geoflow {

/// The flow from each frame of clip() to the next.
inline Motion clip_motion() {
  return translation(3.5F, -2);
}

/// Large enough for the fast setting to search at half size.
inline std::vector<cv::Mat> clip(int count) {
  std::vector<cv::Mat> frames(count);
  for (int n = 0; n < count; ++n) {
    const cv::Vec2f shift = -n * clip_motion()(0, 0);
    frames[n] = textured({170, 110}, translation(shift[0], shift[1]));
  }
  return frames;
}

/// The result of a push that is not the first.
inline FlowResult pushed(Estimator& estimator, const cv::Mat& frame,
                         const FlowRequest& request = {}, const Warn& warn = {}) {
  const std::optional<FlowResult> result = estimator.push(frame, request, warn);
  if (!result) throw std::logic_error("the estimator has lost its frame");
  return *result;
}

}  // namespace geoflow
