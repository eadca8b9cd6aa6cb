#pragma once

#include <opencv2/core/mat.hpp>

namespace geoflow::bench {

/// The norm, over both axes and all channels, of an 8-bit image's gradient in intensity a pixel,
/// after a blur of `sigma` pixels (0 is none). CV_32FC1.
cv::Mat gradient_norm(const cv::Mat& image, double sigma);

/// A plain edge map, CV_32FC1 in 0-1, from the gradient alone.
cv::Mat gradient_edges(const cv::Mat& image);

}  // namespace geoflow::bench
