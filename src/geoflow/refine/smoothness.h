#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/core/context.h"
#include "geoflow/core/plane.h"

namespace geoflow {

constexpr float kStiffnessUnit = 1.0F / 65535;

/// How much each pixel holds on to its neighbours, from 0 to 1: less on an edge of the luminance
/// or of `edges`, which may be empty. A link's weight is the product of its two ends. Outside the
/// image, in the padding and in one margin row, it is 0.
Plane<uint16_t> stiffness(Context& context, const Plane<uint16_t>& luminance, const cv::Mat& edges);

}  // namespace geoflow
