#pragma once

#include "geoflow/core/context.h"
#include "geoflow/options.h"

namespace geoflow {

/// The default method: a locally affine fit to the matches that deserve trust, which stops at
/// motion boundaries. `frame2` and `edges` may be empty. docs/method.md explains each step.
cv::Mat interpolate_robustly(Context& context, const cv::Mat& frame1, const cv::Mat& frame2,
                             const cv::Mat& edges, Matches matches,
                             const InterpolationOptions& options);

}  // namespace geoflow
