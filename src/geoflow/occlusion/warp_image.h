#pragma once

#include <opencv2/core/mat.hpp>
#include <span>

namespace geoflow {

struct Resampling {
  int taps = 2;  ///< Along each axis: 1 is the nearest pixel, 2 bilinear and 4 bicubic.
  bool replicates_border = false;
  std::span<const float> unknown = {};  ///< Marks, beside the numbers that is_missing() knows.
};

/// The work of warp() in geoflow/flow.h. `image` is not CV_16F, `flow` is CV_32FC2, and `mask` is
/// CV_8UC1 of the flow's size, or empty. With one tap, every pixel keeps its bits.
///
/// cv::remap would need OpenCV's imgproc, rounds places to 1/32 pixel, and ends at 32,767 pixels.
cv::Mat warp_image(const cv::Mat& image, const cv::Mat& flow, const cv::Mat& mask,
                   const Resampling& resampling);

/// 255 where a CV_8UC1 mask is 0, and else 0.
cv::Mat inverted_mask(const cv::Mat& mask);

}  // namespace geoflow
