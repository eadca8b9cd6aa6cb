#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// The cells' confidence at each pixel of a frame of that size, bilinearly, as CV_32FC1.
cv::Mat confidence_map(Context& context, const Plane<float>& cells, cv::Size size);

}  // namespace geoflow
