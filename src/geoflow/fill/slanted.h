#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/core/context.h"
#include "geoflow/fill/sample_rows.h"
#include "geoflow/options.h"

namespace geoflow {

/// The default method of fill(). For each channel on its own:
///
/// 1. Take the weighted mean of the samples, and of their positions, under a sum of two geodesic
///    kernels: the nearest samples rule where there are some, and distant ones elsewhere.
/// 2. Average both among nearby pixels of similar colour.
/// 3. Follow the local slope from the samples' centroid to the pixel.
/// 4. Soften the jumps that no strong edge confirms, and put the samples back.
///
/// Returns CV_32FC(channels). `weights` becomes weighted_mean()'s support.
cv::Mat fill_slanted(Context& context, const cv::Mat& guide, const SampleRows& samples,
                     int channels, const FillOptions& options, cv::Mat& weights);

}  // namespace geoflow
