#pragma once

#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "geoflow/options.h"

namespace geoflow::bench {

/// One map to fill.
struct FillTask {
  std::string scene;
  cv::Mat3b image;
  cv::Mat1f samples;  ///< Of the image's size or smaller. NaN is unknown; one must be known.
  cv::Mat1f truth;    ///< NaN where no error is counted.
};

/// The input of an interpolator, in the forms that the different ones need.
struct SparseMap {
  explicit SparseMap(const FillTask& task, const FillOptions& fill_options = {});

  /// A result with the nearest sample wherever it is not finite. One of two channels holds sums of
  /// values and of weights, which are divided first.
  cv::Mat completed(const cv::Mat& result) const;

  /// The same with the samples put back.
  cv::Mat completed_with_samples(const cv::Mat& result) const;

  FillOptions options;
  cv::Mat3b guide;
  cv::Mat1f samples;              ///< The task's.
  cv::Mat1f values;               ///< Those at the guide's size. NaN where unknown.
  cv::Mat2f weighted;             ///< with_weights() of `values`.
  cv::Mat2f enlarged;             ///< That of a small map, enlarged linearly. Empty for others.
  std::vector<cv::Point> points;  ///< The known `values`, in raster order.
  cv::Mat1f nearest_value;
  cv::Mat1f nearest_distance;
};

/// The pixel of an image of size `large` nearest to the centre of a smaller map's pixel.
cv::Point nearest_to_centre(cv::Point pixel, cv::Size small, cv::Size large);

/// 255 where a map is not NaN.
cv::Mat known_in(const cv::Mat& map);

/// Two channels: the map with 0 for NaN, and 1 where it is known.
cv::Mat2f with_weights(const cv::Mat1f& map);

/// The first channel over the second, or NaN where that is not above `least_weight`.
cv::Mat1f weighted_means(const cv::Mat2f& sums, float least_weight = 0);

}  // namespace geoflow::bench
