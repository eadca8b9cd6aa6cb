#include "geoflow/match/lost_seeds.h"

namespace geoflow {

LostSeeds lost_seeds(Arena& arena, const Both<Seeds>& seeds, int way) {
  const Seeds& own = seeds[way];
  const Seeds& other = seeds[1 - way];
  LostSeeds lost{{arena, own.grid.width, own.grid.height}, {}};
  for (int j = 0; j < own.grid.height; ++j) {
    for (int i = 0; i < own.grid.width; ++i) {
      const cv::Point place(own.column(i), own.row(j)), motion(own.u[j][i], own.v[j][i]);
      const auto [x, y] = other.cell_of(place + motion);
      if (motion == -cv::Point(other.u[y][x], other.v[y][x])) continue;
      lost.mask[j][i] = 1;
      lost.places.push_back(place);
    }
  }
  return lost;
}

}  // namespace geoflow
