#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/core/context.h"
#include "geoflow/core/plane.h"

namespace geoflow {

/// Luminance in steps of kLuminanceUnit. The border repeats into the padding and two margin rows.
using Luminance = Plane<uint16_t>;

/// Half the size, rounded up, by the weights 1, 3, 3, 1 each way. Pixel i lies at 2 i + 1/2.
Luminance reduce(Context& context, const Luminance& image);

/// (R + 2 G + B) / 4 of a CV_8UC1 or CV_8UC3 frame.
Luminance luminance_of(Context& context, const cv::Mat& frame);

}  // namespace geoflow
