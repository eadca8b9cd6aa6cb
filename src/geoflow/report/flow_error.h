#pragma once

#include <cstdint>
#include <opencv2/core/mat.hpp>

namespace geoflow {

/// How far a flow field is from the truth, over the pixels whose truth is known.
struct FlowError {
  /// Mean endpoint error in pixels, without the missing ones. NaN if none is left.
  double endpoint = 0;
  /// KITTI's Fl, in 0-1: the share of pixels that are missing, or wrong by more than both 3 px
  /// and 5% of the true length. NaN if `pixels` is 0.
  double outlier_rate = 0;
  int64_t pixels = 0;   ///< Pixels with known truth, inside the mask.
  int64_t missing = 0;  ///< Those of them where the flow is not finite.
};

/// `flow` and `truth` are CV_32FC2 of one size; truth that is not finite is unknown. `mask` is
/// empty, or CV_8UC1 and non-zero at the pixels to count. Throws Error on other input.
FlowError flow_error(const cv::Mat& flow, const cv::Mat& truth, const cv::Mat& mask = {});

}  // namespace geoflow
