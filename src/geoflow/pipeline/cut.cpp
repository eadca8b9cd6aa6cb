#include "geoflow/pipeline/cut.h"

#include <array>
#include <cmath>
#include <numeric>

#include "geoflow/pipeline/tuning.h"

namespace geoflow {
namespace {

/// The differences between the quarters of 4 x 4 values, from a point on, bilinearly.
cv::Vec2d patch_gradient(const Luminance& image, cv::Point2f from) {
  const int x = static_cast<int>(from.x), y = static_cast<int>(from.y);
  const auto taps = [](float t) { return std::array{t - 1, -1.0F, 1 - 2 * t, 1.0F, t}; };
  const auto box = [](float t) { return std::array{1 - t, 1.0F, 1.0F, 1.0F, t}; };
  const float right = from.x - static_cast<float>(x), down = from.y - static_cast<float>(y);
  cv::Vec2d gradient;
  for (int j = 0; j < 5; ++j) {
    const auto across = [row = image[y + j] + x](const std::array<float, 5>& weights) {
      return std::inner_product(weights.begin(), weights.end(), row, 0.0F);
    };
    gradient += cv::Vec2d(box(down)[j] * across(taps(right)), taps(down)[j] * across(box(right)));
  }
  return gradient;
}

/// A gradient of frame 2 in the axes of frame 1, by the flow's rotation about a pixel.
cv::Vec2d turned_back(const cv::Vec2d& gradient, const cv::Mat& flow, int x, int y) {
  constexpr int kStep = 4;
  const auto& here = flow.at<cv::Vec2f>(y, x);
  const cv::Vec2f across = here - flow.at<cv::Vec2f>(y, x - kStep);
  const cv::Vec2f down = here - flow.at<cv::Vec2f>(y - kStep, x);
  const double angle = std::atan2(across[1] - down[0], 2 * kStep + across[0] + down[1]);
  return cv::Matx22d(std::cos(angle), std::sin(angle), -std::sin(angle), std::cos(angle)) *
         gradient;
}

}  // namespace

bool are_related(const HalfFrame& frame1, const HalfFrame& frame2, const cv::Mat& flow,
                 float logit) {
  if (logit > tuning::kSurelyRelatedLogit || logit < tuning::kSurelyCutLogit) return logit > 0;
  const Luminance &first = frame1.luminance, &second = frame2.luminance;
  const cv::Rect2f inside(0, 0, static_cast<float>(first.width() - 4),
                          static_cast<float>(first.height() - 4));
  constexpr double kProbes = 5000;
  const int step = 2 + static_cast<int>(std::sqrt(std::max(inside.area(), 0.0F) / kProbes) / 2) * 2;
  double energies[2] = {}, product = 0, change = 0, rest = 0, beyond_one_px = 0;
  for (int y = 0; y + 4 < first.height(); y += step) {
    for (int x = 0; x + 4 < first.width(); x += step) {
      const cv::Point2f from = cv::Point(x, y);
      const cv::Point2f to = from + flow.at<cv::Point2f>(2 * y + 4, 2 * x + 4) / 2;
      if (!inside.contains(to)) continue;
      const cv::Vec2d own = patch_gradient(first, from);
      const cv::Vec2d moved = turned_back(patch_gradient(second, to), flow, 2 * x + 4, 2 * y + 4);
      const cv::Vec2d still = patch_gradient(second, from);
      energies[0] += own.dot(own);
      energies[1] += moved.dot(moved);
      product += own.dot(moved);
      beyond_one_px += 2 * cv::norm(to - from) - 1;
      change += (own - still).dot(own - still);
      rest += (own - moved).dot(own - moved);
    }
  }
  const double correlation = product / std::sqrt(energies[0] * energies[1] + 1);
  if (correlation < tuning::kLeastCorrelation) return false;
  if (correlation > tuning::kStillSceneCorrelation || rest < tuning::kUnexplainedShare * change) {
    return true;
  }
  const bool is_chance = beyond_one_px > 0 && rest > tuning::kChanceShare * change;
  return logit > tuning::kRelatedLogit && !is_chance;
}

}  // namespace geoflow
