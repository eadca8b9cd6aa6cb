#pragma once

#include "geoflow/core/context.h"
#include "geoflow/options.h"

namespace geoflow {

/// The paper's method for flow: the mean of all matches, each weighted by its geodesic affinity
/// in `frame` along the optimal tree. It trusts every match.
cv::Mat interpolate_as_in_paper(Context& context, const cv::Mat& frame, Matches matches,
                                const InterpolationOptions& options);

}  // namespace geoflow
