#include "geoflow/pipeline/unknown.h"

#include "geoflow/core/match.h"

namespace geoflow {

Plane<float> known_shares(Context& context, const cv::Mat& unknown) {
  if (unknown.empty()) return {};
  Plane<float> shares = cell_plane(context, cell_grid(unknown.size()));
  for_each_row(context, shares.height(), [&](int y) {
    for (int i = 0; i < kCellSize; ++i) {
      const uchar* row = unknown.ptr(std::min(kCellSize * y + i, unknown.rows - 1));
      for (int x = 0; x < kCellSize * shares.width(); ++x) {
        if (row[std::min(x, unknown.cols - 1)] == 0)
          shares[y][x / kCellSize] += 1.0F / (kCellSize * kCellSize);
      }
    }
  });
  return shares;
}

ScoredMatches known_matches(Matches matches, Scores scores, const Plane<float>& known,
                            cv::Size size) {
  const auto is_known = [&](float x, float y) {
    const Match place({x, y, x, y}, size);
    return known[place.row() / kCellSize][place.column() / kCellSize] > 0.5F;
  };
  ScoredMatches kept;
  for (size_t i = 0; i < matches.size(); ++i) {
    const cv::Vec4f& match = matches[i];
    if (!is_known(match[0], match[1]) || !is_known(match[2], match[3])) continue;
    kept.matches.push_back(match);
    if (!scores.empty()) kept.scores.push_back(scores[i]);
  }
  return kept;
}

}  // namespace geoflow
