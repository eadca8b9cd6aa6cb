#include "bench/depth/peers.h"

#include <cmath>
#include <opencv2/imgproc.hpp>
#include <opencv2/ximgproc/edge_filter.hpp>

#include "bench/disparity/interpolators.h"
#include "geoflow/core/stopwatch.h"

namespace geoflow::bench {
namespace {

SparseMap sparse_map_of(const DepthTask& task) {
  cv::Mat1f values(task.image.size(), NAN);
  for (cv::Point p; p.y < task.samples.rows; ++p.y) {
    for (p.x = 0; p.x < task.samples.cols; ++p.x) {
      values(nearest_to_centre(p, task.samples.size(), values.size())) = task.samples(p);
    }
  }
  return {task.image, values, known_in(values)};
}

}  // namespace

std::string SmootherSetting::name() const {
  return cv::format("lambda=%g sigma=%g%s", lambda, sigma, enlarged ? " enlarged" : "");
}

std::vector<SmootherSetting> smoother_settings(bool small_map) {
  std::vector<SmootherSetting> settings;
  for (const double lambda : {1, 3, 10, 30, 100, 300}) {
    for (const double sigma : {4, 8, 16}) {
      settings.push_back({lambda, sigma, false});
      if (small_map) settings.push_back({lambda, sigma, true});
    }
  }
  return settings;
}

DepthPeers::DepthPeers(const DepthTask& task)
    : map_(sparse_map_of(task)), scattered_(with_weights(map_.values)) {
  if (task.samples.size() == task.image.size()) return;
  cv::resize(with_weights(task.samples), enlarged_, task.image.size());
}

cv::Mat DepthPeers::linear() const {
  return completed(enlarged_.empty() ? delaunay_interpolation(map_) : weighted_means(enlarged_));
}

cv::Mat DepthPeers::smoother(const SmootherSetting& setting, double* seconds) const {
  const cv::Mat source = setting.enlarged ? enlarged_ : scattered_;
  cv::Mat sums;
  Stopwatch stopwatch;
  cv::ximgproc::fastGlobalSmootherFilter(map_.guide, source, sums, setting.lambda, setting.sigma);
  if (seconds != nullptr) *seconds = stopwatch.lap();
  return completed(weighted_means(sums));
}

cv::Mat DepthPeers::completed(const cv::Mat& result) const {
  cv::Mat dense = map_.nearest_value.clone();
  result.copyTo(dense, cv::abs(result) < HUGE_VALF);
  return dense;
}

}  // namespace geoflow::bench
