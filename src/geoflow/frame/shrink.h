#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/core/context.h"

namespace geoflow {

inline cv::Size half_of(cv::Size size) {
  return {(size.width + 1) / 2, (size.height + 1) / 2};
}

/// The means of 2 x 2 pixels of a CV_8UC1 or CV_8UC3 image. Pixel i lies at 2 i + 1/2.
cv::Mat shrink(Context& context, const cv::Mat& image);

}  // namespace geoflow
