#pragma once

#include "geoflow/frame/prepared_frame.h"
#include "geoflow/options.h"

namespace geoflow {

/// The default method: a locally affine fit to the matches that deserve trust, which stops at
/// motion boundaries. `frame2` may be null and `edges` empty. docs/method.md explains each step.
cv::Mat interpolate_robustly(Context& context, const PreparedFrame& frame1,
                             const PreparedFrame* frame2, const cv::Mat& edges, Matches matches,
                             const InterpolationOptions& options);

}  // namespace geoflow
