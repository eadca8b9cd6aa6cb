#include "bench/disparity/sparse_map.h"

#include <cmath>
#include <opencv2/imgproc.hpp>

#include "bench/report/picture.h"

namespace geoflow::bench {

SparseMap::SparseMap(const cv::Mat& image, const cv::Mat& truth, const cv::Mat& samples)
    : guide(as_colour(image)), values(truth.size(), NAN), nearest_value(truth.size()) {
  truth.copyTo(values, samples);
  cv::findNonZero(samples, points);
  cv::Mat_<int> labels;  // Count the samples in raster order, from 1.
  cv::distanceTransform(samples == 0, nearest_distance, labels, cv::DIST_L2, cv::DIST_MASK_5,
                        cv::DIST_LABEL_PIXEL);
  for (int y = 0; y < values.rows; ++y) {
    for (int x = 0; x < values.cols; ++x) nearest_value(y, x) = values(points[labels(y, x) - 1]);
  }
}

cv::Mat SparseMap::completed(const cv::Mat& result) const {
  cv::Mat dense = nearest_value.clone();
  result.copyTo(dense, (cv::abs(result) < HUGE_VALF) & (nearest_distance > 0));
  return dense;
}

}  // namespace geoflow::bench
