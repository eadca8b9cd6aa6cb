#include "geoflow/match/inconsistent_seeds.h"

namespace geoflow {

InconsistentSeeds inconsistent_seeds(Arena& arena, const Both<Seeds>& seeds, int direction) {
  const Seeds& own = seeds[direction];
  const Seeds& other = seeds[1 - direction];
  InconsistentSeeds inconsistent{{arena, own.grid.width, own.grid.height}, {}};
  for (int j = 0; j < own.grid.height; ++j) {
    for (int i = 0; i < own.grid.width; ++i) {
      const cv::Point place(own.column(i), own.row(j)), motion(own.u[j][i], own.v[j][i]);
      const auto [x, y] = other.cell_of(place + motion);
      const cv::Point miss = motion + cv::Point(other.u[y][x], other.v[y][x]);
      if (miss.dot(miss) <= 2) continue;
      inconsistent.mask[j][i] = 1;
      inconsistent.positions.push_back(place);
    }
  }
  return inconsistent;
}

}  // namespace geoflow
