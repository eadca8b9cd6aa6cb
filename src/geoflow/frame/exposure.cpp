#include "geoflow/frame/exposure.h"

#include <array>
#include <cmath>
#include <numeric>

#include "geoflow/frame/tuning.h"

namespace geoflow {

float exposure_of(const Luminance& image) {
  constexpr double kProbes = 4000;
  const int step = static_cast<int>(std::sqrt(image.width() / kProbes * image.height())) | 1;
  std::array<int, 256> below = {};
  for (int y = 0; y < image.height(); y += step) {
    for (int x = 0; x < image.width(); x += step) ++below[image[y][x] >> 8];
  }
  std::partial_sum(below.begin(), below.end(), below.begin());
  const int tail = below.back() / 100;
  const auto range =
      std::ranges::lower_bound(below, below.back() - tail) - std::ranges::upper_bound(below, tail);
  return std::clamp(static_cast<float>(range) / tuning::kUsualRange, tuning::kLeastExposure, 1.0F);
}

ExposureTransfer ExposureFit::transfer() const {
  if (count_ == 0) return {};
  const cv::Vec2d mean = sums_ / count_;
  const cv::Vec2d variance =
      squares_ / count_ - mean.mul(mean) + cv::Vec2d::all(tuning::kFaintVariance);
  const double gain = std::sqrt(variance[0] / variance[1]);
  return {static_cast<float>(gain), static_cast<float>(mean[0] - gain * mean[1])};
}

}  // namespace geoflow
