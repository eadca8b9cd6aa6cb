#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/fill/plane_median/patches.h"
#include "geoflow/fill/plane_median/tuning.h"

namespace geoflow {

/// At each pixel, the mean of all patches' planes under the geodesic filter, or NaN where no
/// weight arrives. It knows what a comparison of two colours cannot: whether an edge lies between.
/// `support`, unless null, becomes the sum of weights as CV_32FC1, 1 being one trusted patch's.
Plane<float> geodesic_mean(Context& context, const Colours& colours, const Patches& patches,
                           const Weighting& weighting, float spacing, cv::Mat* support);

}  // namespace geoflow
