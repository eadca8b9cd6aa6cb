#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/core/context.h"
#include "geoflow/fill/sample_rows.h"
#include "geoflow/options.h"

namespace geoflow {

/// The method of fill() for a sensor's data: distances, a small map or noisy samples. A mean would
/// blend two surfaces, so it chooses one. For each channel on its own:
///
/// 1. Remove the samples' noise, and take the inverse of distances, which is affine on a plane.
/// 2. Find each sample's neighbours, and survey what kind of sensor this is.
/// 3. Give each sample the plane that it shares with its neighbours.
/// 4. At each pixel, take a soft weighted median of the planes around it and of their geodesic
///    mean.
/// 5. Straighten the borders, and put the samples back.
///
/// `map` is the size of the samples' matrix. Returns CV_32FC(channels) of the guide's size.
/// `weights`, unless null, becomes the geodesic filter's sum of weights.
cv::Mat fill_by_plane_median(Context& context, const cv::Mat& guide, const SampleRows& samples,
                             cv::Size map, int channels, const FillOptions& options,
                             cv::Mat* weights);

}  // namespace geoflow
