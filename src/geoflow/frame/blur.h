#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/core/context.h"
#include "geoflow/core/plane.h"

namespace geoflow {

/// (R + 2 G + B) / 4 under a Gaussian blur of `sigma` pixels. The border repeats into the padding
/// and into two margin rows.
Plane<uint16_t> blurred_luminance(Context& context, const cv::Mat& frame, float sigma);

}  // namespace geoflow
