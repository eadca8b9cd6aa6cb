#pragma once

#include <opencv2/core/mat.hpp>

namespace geoflow {

/// The work of warp() in geoflow/flow.h. `image` is not CV_16F, `flow` is CV_32FC2, and `mask` is
/// CV_8UC1 or empty, all of one size.
///
/// cv::remap would need OpenCV's imgproc, rounds places to 1/32 pixel, and ends at 32,767 pixels.
cv::Mat warp_image(const cv::Mat& image, const cv::Mat& flow, const cv::Mat& mask, bool nearest);

/// 255 where a CV_8UC1 mask is 0, and else 0.
cv::Mat inverted_mask(const cv::Mat& mask);

}  // namespace geoflow
