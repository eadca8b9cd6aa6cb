#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

namespace geoflow::bench {

/// The input of an interpolator, in the forms that the different ones need.
struct SparseMap {
  /// Takes `truth` (CV_32FC1) where `samples` (CV_8UC1) is set, which must be somewhere.
  SparseMap(const cv::Mat& image, const cv::Mat& truth, const cv::Mat& samples);

  /// Puts the samples back into a result, and the nearest sample wherever it is not finite.
  cv::Mat completed(const cv::Mat& result) const;

  cv::Mat_<cv::Vec3b> guide;
  cv::Mat_<float> values;         ///< NaN where unknown.
  std::vector<cv::Point> points;  ///< The samples, in raster order.
  cv::Mat_<float> nearest_value;
  cv::Mat_<float> nearest_distance;
};

}  // namespace geoflow::bench
