#include "bench/scene/scene_matches.h"

#include <algorithm>
#include <cmath>
#include <opencv2/core.hpp>

#include "geoflow/core/limits.h"
#include "geoflow/error.h"

namespace geoflow::bench {
namespace {

constexpr int kClusterSide = 16;  // In pixels: about a matcher's patch.
constexpr double kLeastMistakePx = 8;
constexpr double kMostMistakePx = 60;

/// With the given chance a wrong offset, else none.
cv::Vec2d mistake(cv::RNG& random, double chance) {
  if (random.uniform(0.0, 1.0) >= chance) return {};
  const double angle = random.uniform(0.0, 2 * CV_PI);
  return cv::Vec2d(std::cos(angle), std::sin(angle)) *
         random.uniform(kLeastMistakePx, kMostMistakePx);
}

/// Whole coordinates about `step` apart, and at least one.
std::vector<int> grid_line(int length, double step) {
  std::vector<int> line(std::max(1, cvRound(length / step)));
  for (size_t i = 0; i < line.size(); ++i) line[i] = cvFloor((i + 0.5) * length / line.size());
  return line;
}

void check(const MatchStyle& style) {
  const auto within = [](double value, double most) { return value >= 0 && value <= most; };
  if (!within(style.density, 1) || style.density == 0 || !within(style.wrong_share, 1)) {
    throw Error(
        "the density or the wrong share of matches is out of range; give 0 to 1, with a density "
        "above 0");
  }
  if (!within(style.noise_px, kMaxSide) || !within(style.quantum_px, kMaxSide)) {
    throw Error("the noise or the quantum of matches is out of range; give a few pixels, or 0");
  }
}

}  // namespace

std::vector<cv::Vec4f> make_matches(const Scene& scene, const MatchStyle& style, uint64_t seed) {
  check(style);
  cv::RNG random(~seed);
  cv::Mat_<cv::Vec2d> clusters(scene.truth.rows / kClusterSide + 1,
                               scene.truth.cols / kClusterSide + 1);
  for (cv::Vec2d& offset : clusters) offset = mistake(random, style.wrong_share / 2);

  const double step = 1 / std::sqrt(style.density);
  const std::vector<int> columns = grid_line(scene.truth.cols, step);
  std::vector<cv::Vec4f> matches;
  for (const int y : grid_line(scene.truth.rows, step)) {
    for (const int x : columns) {
      if (!style.keep_occluded && scene.occluded.at<uint8_t>(y, x) != 0) continue;
      cv::Vec2d flow = scene.truth.at<cv::Vec2f>(y, x);
      flow += clusters(y / kClusterSide, x / kClusterSide) + mistake(random, style.wrong_share / 2);
      for (double& part : flow.val) {
        part += random.gaussian(style.noise_px);
        if (style.quantum_px > 0) part = std::round(part / style.quantum_px) * style.quantum_px;
      }
      matches.emplace_back(x, y, x + flow[0], y + flow[1]);
    }
  }
  return matches;
}

}  // namespace geoflow::bench
