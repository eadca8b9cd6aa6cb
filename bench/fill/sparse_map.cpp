#include "bench/fill/sparse_map.h"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

namespace geoflow::bench {

SparseMap::SparseMap(const FillTask& task, const FillOptions& fill_options)
    : options(fill_options),
      guide(task.image),
      samples(task.samples),
      values(guide.size(), NAN),
      nearest_value(guide.size()) {
  for (cv::Point p; p.y < samples.rows; ++p.y) {
    for (p.x = 0; p.x < samples.cols; ++p.x) {
      values(nearest_to_centre(p, samples.size(), values.size())) = samples(p);
    }
  }
  weighted = with_weights(values);
  if (samples.size() != guide.size()) cv::resize(with_weights(samples), enlarged, guide.size());
  const cv::Mat known = known_in(values);
  cv::findNonZero(known, points);
  cv::Mat_<int> labels;  // Count the samples in raster order, from 1.
  cv::distanceTransform(known == 0, nearest_distance, labels, cv::DIST_L2, cv::DIST_MASK_5,
                        cv::DIST_LABEL_PIXEL);
  for (int y = 0; y < values.rows; ++y) {
    for (int x = 0; x < values.cols; ++x) nearest_value(y, x) = values(points[labels(y, x) - 1]);
  }
}

cv::Mat SparseMap::completed(const cv::Mat& result) const {
  const cv::Mat means = result.channels() == 2 ? weighted_means(result) : result;
  cv::Mat dense = nearest_value.clone();
  means.copyTo(dense, cv::abs(means) < HUGE_VALF);
  return dense;
}

cv::Mat SparseMap::completed_with_samples(const cv::Mat& result) const {
  cv::Mat dense = completed(result);
  values.copyTo(dense, known_in(values));
  return dense;
}

cv::Point nearest_to_centre(cv::Point pixel, cv::Size small, cv::Size large) {
  return {static_cast<int>((pixel.x + 0.5) * large.width / small.width),
          static_cast<int>((pixel.y + 0.5) * large.height / small.height)};
}

cv::Mat known_in(const cv::Mat& map) {
  return map > -HUGE_VALF;
}

cv::Mat2f with_weights(const cv::Mat1f& map) {
  cv::Mat2f sums(map.size());
  std::transform(map.begin(), map.end(), sums.begin(),
                 [](float value) { return std::isnan(value) ? cv::Vec2f() : cv::Vec2f(value, 1); });
  return sums;
}

cv::Mat1f weighted_means(const cv::Mat2f& sums, float least_weight) {
  cv::Mat1f means(sums.size());
  std::transform(sums.begin(), sums.end(), means.begin(), [=](const cv::Vec2f& sum) {
    return sum[1] > least_weight ? sum[0] / sum[1] : NAN;
  });
  return means;
}

}  // namespace geoflow::bench
