#pragma once

#include <opencv2/core/mat.hpp>

namespace geoflow {

/// An 8-bit image at another size: bilinear where it grows, and averaged where it shrinks. The
/// corners of the two images coincide.
cv::Mat resized(const cv::Mat& image, cv::Size size);

}  // namespace geoflow
