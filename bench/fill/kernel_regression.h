#pragma once

#include "bench/fill/sparse_map.h"

namespace geoflow::bench {

/// The mean of the samples q around each pixel p, weighted by the bilateral kernel
///
///   exp(-|p - q|^2 / (2 sigma_s^2) - |guide(p) - guide(q)|^2 / (2 sigma_r^2))
///
/// An infinite `sigma_r` gives the Nadaraya-Watson estimate. The sum is direct, over at least the
/// samples within 3 sigma_s beyond the nearest one, and scaled so that it cannot underflow. That
/// is slow, so only the pixels set in `wanted` (CV_8UC1) are computed; the others are NaN.
cv::Mat kernel_regression(const SparseMap& map, double sigma_s, double sigma_r,
                          const cv::Mat& wanted);

}  // namespace geoflow::bench
