#include "compat/deepmatching/rows.h"

#include <algorithm>
#include <cmath>

namespace geoflow::compat::deepmatching {
namespace {

/// The original EpicFlow crashes on more than 100,000.
constexpr size_t kMostMatches = 99'999;

/// Most of DeepMatching's scores lie in this range, and scripts may count on that.
constexpr float kLowScore = 4;
constexpr float kHighScore = 7;

}  // namespace

cv::Mat1f rows_of(const MatchJobResult& result, const Warn& warn) {
  const size_t found = result.found.matches.size();
  cv::Mat1f table(static_cast<int>(std::min(found, kMostMatches)), 6);
  const cv::Vec2i first(result.frames.first.cols, result.frames.first.rows);
  const cv::Vec2i second(result.frames.second.cols, result.frames.second.rows);
  for (int row = 0; row < table.rows; ++row) {
    const size_t i = row * found / table.rows;
    const cv::Vec4f& m = result.found.matches[i];
    for (const int axis : {0, 1}) {
      // The motion is rounded, not the target, so that the errors of both ends do not add up.
      const int start = std::min(cvRound(m[axis]), first[axis] - 1);
      const int target = start + cvRound(m[axis + 2] - m[axis]);
      table(row, axis) = static_cast<float>(start);
      table(row, axis + 2) = static_cast<float>(std::clamp(target, 0, second[axis] - 1));
    }
    table(row, 4) =
        std::round(1000 * std::lerp(kLowScore, kHighScore, result.found.scores[i])) / 1000;
    table(row, 5) = static_cast<float>(result.groups[i]);
  }
  if (found > kMostMatches) {
    warn(std::to_string(found) + " matches were thinned to " + std::to_string(kMostMatches) +
         ", which EpicFlow can read; raise -downscale, or use geoflow match");
  }
  return table;
}

}  // namespace geoflow::compat::deepmatching
