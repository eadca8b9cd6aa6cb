#include "bench/tune/search.h"

#include <algorithm>
#include <cmath>
#include <opencv2/core.hpp>

#include "bench/report/progress.h"

namespace geoflow::bench {
namespace {

constexpr int kTrialsPerStep = 2;
constexpr double kProbe = 0.15;  ///< The change that is tried, as a logarithm.
constexpr double kSearchRate = 0.2;
/// A hard pair can flip by chance, so no trial's change in cost counts for more than this.
constexpr double kMostChange = 0.05;

/// The logarithm of the ratio, and more for a pair that we lose.
double cost_of(const Trial& trial) {
  const double ratio = std::log(error_of(trial) / trial.baseline);
  return ratio + 2 * std::max(ratio, 0.0);
}

/// The constants as logarithms of their ratio to what they were at first.
class Position {
 public:
  explicit Position(const Constants& constants) {
    for (const auto& [name, value] : constants) starts_.emplace_back(value, *value);
  }

  void go_to(const cv::Mat1d& logarithms) const {
    for (int i = 0; i < logarithms.cols; ++i) {
      *starts_[i].first = static_cast<float>(starts_[i].second * std::exp(logarithms(i)));
    }
  }

 private:
  std::vector<std::pair<float*, float>> starts_;
};

}  // namespace

void search_constants(const std::vector<Trial>& trials, const Constants& constants, int steps) {
  const Position position(constants);
  cv::Mat1d at(1, static_cast<int>(constants.size()), 0.0), mean = at.clone(), signs = at.clone();
  cv::RNG random(1);
  Progress progress(steps);
  for (int step = 0; step < steps; ++step) {
    progress.begin("search");
    for (double& sign : signs) sign = random(2) == 0 ? -1 : 1;
    std::vector<Trial> batch(kTrialsPerStep);
    for (Trial& trial : batch) {
      const Trial& drawn = trials[random(static_cast<unsigned>(trials.size()))];
      trial = mirrored(drawn, static_cast<int>(random(kMirrorings)));
    }
    double changes[kTrialsPerStep] = {};
    for (const double side : {1, -1}) {
      position.go_to(at + side * kProbe * signs);
      in_parallel(batch.size(), [&](int i) { changes[i] += side * cost_of(batch[i]); });
    }
    for (const double change : changes) {
      at -= kSearchRate / kTrialsPerStep * std::clamp(change, -kMostChange, kMostChange) * signs;
    }
    if (step >= steps / 2) mean += at / (steps - (steps >> 1));
  }
  position.go_to(mean);
}

void scramble(const Constants& constants, int seed) {
  cv::RNG random(seed + 1);
  for (const auto& [name, value] : constants) *value *= std::pow(1.5F, random.uniform(-1.0F, 1.0F));
}

}  // namespace geoflow::bench
