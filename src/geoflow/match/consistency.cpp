#include "geoflow/match/consistency.h"

#include <cmath>
#include <vector>

#include "geoflow/match/tuning.h"

namespace geoflow {
namespace {

/// Disjoint sets of matches, by their index.
class Islands {
 public:
  int add() {
    parents_.push_back(static_cast<int>(parents_.size()));
    return parents_.back();
  }
  int island_of(int match) {
    while (parents_[match] != match) match = parents_[match] = parents_[parents_[match]];
    return match;
  }
  void join(int newer, int older) { parents_[island_of(newer)] = island_of(older); }

 private:
  std::vector<int> parents_;
};

void drop_small_islands(Islands& islands, Found& found) {
  std::vector<float> totals(found.scores.size());
  for (int i = 0; i < std::ssize(totals); ++i) totals[islands.island_of(i)] += found.scores[i];
  found.keep_if([&](const cv::Vec4f& m, size_t i) {
    const cv::Vec2f motion(m[2] - m[0], m[3] - m[1]);
    return totals[islands.island_of(static_cast<int>(i))] >=
           tuning::kLeastIsland + tuning::kIslandPerPx * std::sqrt(motion.dot(motion));
  });
}

}  // namespace

Found keep_consistent(const Both<Seeds>& seeds, const Both<Minima>& minima, int way, int level) {
  const Seeds& own = seeds[way];
  const Seeds& other = seeds[1 - way];
  const auto motion_at = [&](int direction, int i, int j) {
    return cv::Point2f(minima[direction].u[j][i], minima[direction].v[j][i]);
  };
  const auto scale = static_cast<float>(1 << level);
  const float tolerance = level == 0 ? tuning::kReturnPx : tuning::kReturnPx / 2;
  // The search stops at the border, so what lands there may well have left the frame.
  const cv::Rect inside(1, 1, other.image.width - 2, other.image.height - 2);

  Found found;
  found.matches.reserve(own.grid.area());
  found.scores.reserve(own.grid.area());
  Islands islands;
  std::vector<int> indices(own.grid.width, -1);  // Of the matches to the left, and else above.
  int sure = 0;
  for (int j = 0; j < own.grid.height; ++j) {
    for (int i = 0; i < own.grid.width; ++i) {
      const int above = std::exchange(indices[i], -1);
      const cv::Point start(own.column(i), own.row(j));
      const cv::Point target = start + cv::Point(own.u[j][i], own.v[j][i]);
      if (!inside.contains(target)) continue;
      const cv::Point2f motion = motion_at(way, i, j);
      const cv::Point back = other.cell_of(target);
      const cv::Point2f miss = motion + motion_at(1 - way, back.x, back.y);
      const float score = minima[way].sharpness[j][i];
      if (miss.dot(miss) > tolerance * tolerance || score <= 0) continue;

      const cv::Point2f from =
          (cv::Point2f(start) + cv::Point2f(0.5F, 0.5F)) * scale - cv::Point2f(0.5F, 0.5F);
      found.matches.emplace_back(from.x, from.y, from.x + motion.x * scale,
                                 from.y + motion.y * scale);
      found.scores.push_back(score);
      sure += static_cast<int>(score > tuning::kSureScore);

      indices[i] = islands.add();
      const auto link = [&](int neighbour, int its_i, int its_j) {
        if (neighbour < 0) return;
        const cv::Point2f apart = motion_at(way, its_i, its_j) - motion;
        if (std::max(std::abs(apart.x), std::abs(apart.y)) > tuning::kIslandPx) return;
        islands.join(indices[i], neighbour);
      };
      link(above, i, j - 1);
      if (i > 0) link(indices[i - 1], i - 1, j);
      if (i + 1 < own.grid.width) link(indices[i + 1], i + 1, j - 1);
    }
  }
  found.sure_share = static_cast<float>(sure) / static_cast<float>(own.grid.area());
  drop_small_islands(islands, found);
  return found;
}

}  // namespace geoflow
