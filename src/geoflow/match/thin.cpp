#include "geoflow/match/thin.h"

#include <vector>

namespace geoflow {

ScoredMatches thin_out(const ScoredMatches& dense, cv::Size frame, int spacing) {
  struct Square {
    float score = 0;
    cv::Vec2f best;
    cv::Vec3f sums;  ///< u, v and their count.
  };
  const int columns = (frame.width + spacing - 1) / spacing;
  std::vector<Square> squares(static_cast<size_t>(columns) * (frame.height / spacing + 1));
  const auto square_of = [&](const cv::Vec4f& m) -> Square& {
    return squares[std::clamp(static_cast<int>(m[1]), 0, frame.height - 1) / spacing * columns +
                   std::clamp(static_cast<int>(m[0]), 0, frame.width - 1) / spacing];
  };
  const auto motion_of = [](const cv::Vec4f& m) { return cv::Vec2f(m[2] - m[0], m[3] - m[1]); };
  for (size_t i = 0; i < dense.matches.size(); ++i) {
    Square& square = square_of(dense.matches[i]);
    if (dense.scores[i] > square.score) square = {dense.scores[i], motion_of(dense.matches[i]), {}};
  }
  // Within a square, a rotation by 180 degrees changes the motion by twice the distance.
  const double alike = 2.5 * (spacing - 3);
  for (const cv::Vec4f& match : dense.matches) {
    Square& square = square_of(match);
    const cv::Vec2f motion = motion_of(match);
    if (cv::norm(motion - square.best) <= alike) square.sums += cv::Vec3f(motion[0], motion[1], 1);
  }
  ScoredMatches thin;
  for (int i = 0; i < std::ssize(squares); ++i) {
    const cv::Vec3f& sums = squares[i].sums;
    const cv::Point start(i % columns * spacing + spacing / 2, i / columns * spacing + spacing / 2);
    if (sums[2] == 0 || !cv::Rect({}, frame).contains(start)) continue;
    thin.matches.emplace_back(start.x, start.y, start.x + sums[0] / sums[2],
                              start.y + sums[1] / sums[2]);
    thin.scores.push_back(squares[i].score);
  }
  return thin;
}

}  // namespace geoflow
