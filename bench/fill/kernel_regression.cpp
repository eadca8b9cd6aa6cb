#include "bench/fill/kernel_regression.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <opencv2/core.hpp>
#include <opencv2/core/hal/hal.hpp>
#include <vector>

namespace geoflow::bench {
namespace {

constexpr int kTileSide = 16;  // The pixels of a tile share one list of samples.
constexpr double kReachInSigmas = 3;
constexpr float kLeastExponent = -60;  // Keeps weights clear of slow denormals.

/// Position and colour, scaled so that the kernel is exp(-squared distance).
using Features = std::array<float, 5>;

struct Metric {
  Features features(const SparseMap& map, cv::Point pixel) const {
    const cv::Vec3b& bgr = map.guide(pixel);
    return {space * pixel.x, space * pixel.y, colour * bgr[0], colour * bgr[1], colour * bgr[2]};
  }

  float space;
  float colour;
};

/// The samples in a window, one array for each quantity.
class Neighbourhood {
 public:
  Neighbourhood(const SparseMap& map, const Metric& metric, const cv::Rect& window) {
    const auto above = [](const cv::Point& point, int y) { return point.y < y; };
    auto point = std::lower_bound(map.points.begin(), map.points.end(), window.y, above);
    for (; point != map.points.end() && point->y < window.br().y; ++point) {
      if (!window.contains(*point)) continue;
      const Features features = metric.features(map, *point);
      for (size_t k = 0; k < features.size(); ++k) features_[k].push_back(features[k]);
      values_.push_back(map.values(*point));
    }
    weights_.resize(values_.size());
  }

  float weighted_mean(const Features& centre) {
    const auto count = static_cast<int>(values_.size());
    float* weights = weights_.data();
    std::fill_n(weights, count, 0.0F);
    for (size_t k = 0; k < centre.size(); ++k) {
      const float* feature = features_[k].data();
      const float own = centre[k];
      for (int i = 0; i < count; ++i) weights[i] -= (feature[i] - own) * (feature[i] - own);
    }
    float highest = -HUGE_VALF;
#pragma omp simd reduction(max : highest)
    for (int i = 0; i < count; ++i) highest = weights[i] > highest ? weights[i] : highest;
    for (int i = 0; i < count; ++i) weights[i] = std::max(weights[i] - highest, kLeastExponent);
    cv::hal::exp32f(weights, weights, count);

    const float* values = values_.data();
    float sum = 0;
    float total = 0;
#pragma omp simd reduction(+ : sum, total)
    for (int i = 0; i < count; ++i) {
      sum += weights[i] * values[i];
      total += weights[i];
    }
    return sum / total;
  }

 private:
  std::array<std::vector<float>, std::tuple_size_v<Features>> features_;
  std::vector<float> values_;
  std::vector<float> weights_;
};

}  // namespace

cv::Mat kernel_regression(const SparseMap& map, double sigma_s, double sigma_r,
                          const cv::Mat& wanted) {
  const Metric metric{static_cast<float>(std::sqrt(0.5) / sigma_s),
                      static_cast<float>(std::sqrt(0.5) / sigma_r)};
  cv::Mat_<float> result(wanted.size(), NAN);
  cv::parallel_for_({0, (wanted.rows + kTileSide - 1) / kTileSide}, [&](const cv::Range& rows) {
    for (int y = rows.start * kTileSide; y < rows.end * kTileSide; y += kTileSide) {
      for (int x = 0; x < wanted.cols; x += kTileSide) {
        const cv::Rect tile = cv::Rect(x, y, kTileSide, kTileSide) & cv::Rect({}, wanted.size());
        const int reach =
            cvCeil(cv::norm(map.nearest_distance(tile), cv::NORM_INF) + kReachInSigmas * sigma_s);
        Neighbourhood samples(map, metric,
                              tile - cv::Point(reach, reach) + cv::Size(2 * reach, 2 * reach));
        std::vector<cv::Point> offsets;
        cv::findNonZero(wanted(tile), offsets);
        for (const cv::Point& offset : offsets) {
          result(tile.tl() + offset) =
              samples.weighted_mean(metric.features(map, tile.tl() + offset));
        }
      }
    }
  });
  return result;
}

}  // namespace geoflow::bench
