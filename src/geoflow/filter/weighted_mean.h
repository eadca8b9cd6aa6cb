#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/filter/geodesic_filter.h"

namespace geoflow {

/// The weight to give a sample of full confidence. It is large so that a weight can decay by a
/// factor of 1e44 before it is lost.
constexpr float kFullWeight = 0x1p64F;

/// The paper's interpolation of samples y with confidence c:
///
///   x = filter(c * y) / filter(c)
///
/// `source` writes c, as a share of kFullWeight, and then c * y for each of the `channels`, at
/// pixel_stride(channels + 1). |y| must not exceed kMaxCoordinate. A pixel that no weight reaches
/// gets a mean that ignores the image; with no sample at all, it gets 0.
///
/// Returns CV_32FC(channels). `support`, unless null, becomes filter(c) / kFullWeight as CV_32FC1.
cv::Mat weighted_mean(Context& context, const Affinities& affinities, int channels, BranchRule rule,
                      const RowSource& source, cv::Mat* support = nullptr);

}  // namespace geoflow
