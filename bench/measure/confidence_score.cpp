#include "bench/measure/confidence_score.h"

#include <algorithm>
#include <vector>

#include "bench/measure/statistics.h"

namespace geoflow::bench {

ConfidenceScore score_confidence(const cv::Mat1f& confidence, const cv::Mat2f& flow,
                                 const cv::Mat2f& truth) {
  std::vector<double> right, wrong;
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      const double error = cv::norm(flow(y, x) - truth(y, x));
      if (!std::isnan(error)) (error <= 1 ? right : wrong).push_back(confidence(y, x));
    }
  }
  std::ranges::sort(wrong);
  double wins = 0;
  for (const double value : right) {
    const auto [low, high] = std::equal_range(wrong.begin(), wrong.end(), value);
    wins += static_cast<double>(low - wrong.begin()) + static_cast<double>(high - low) / 2;
  }
  const auto rights = static_cast<double>(right.size()), wrongs = static_cast<double>(wrong.size());
  right.insert(right.end(), wrong.begin(), wrong.end());
  return {wins / (rights * wrongs), mean(right), rights / (rights + wrongs)};
}

}  // namespace geoflow::bench
