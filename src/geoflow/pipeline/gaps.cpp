#include "geoflow/pipeline/gaps.h"

#include <algorithm>
#include <utility>

#include "geoflow/core/match.h"

namespace geoflow {

Gaps::Gaps(Arena& arena, cv::Size frame, Matches matches) {
  const cv::Size grid = cell_grid(frame);
  distances_ = {arena, grid.width, grid.height, 1};
  Plane<uint8_t> next(arena, grid.width, grid.height, 1);
  for (int y = 0; y < grid.height; ++y) std::fill_n(distances_[y], grid.width, kFarthest);
  for (const cv::Vec4f& ends : matches) {
    const Match match(ends, frame);
    distances_[match.row() / kCellSize][match.column() / kCellSize] = 0;
  }
  for (int round = 1; round < kFarthest; ++round) {
    for (int y = 0; y < grid.height; ++y) distances_.extend_row(y);
    distances_.extend_margin();
    for (int y = 0; y < grid.height; ++y) {
      const uint8_t *above = distances_[y - 1], *row = distances_[y], *below = distances_[y + 1];
      const auto column = [&](int x) { return std::min(std::min(above[x], below[x]), row[x]); };
      uint8_t* __restrict out = next[y];
      for (int x = 0; x < grid.width; ++x) {
        const uint8_t nearest = std::min(std::min(column(x - 1), column(x + 1)), column(x));
        out[x] = std::min<uint8_t>(row[x], nearest + 1);
      }
    }
    std::swap(distances_, next);
  }
}

float Gaps::share_from(int distance) const {
  ptrdiff_t count = 0;
  for (int y = 0; y < distances_.height(); ++y) {
    count += std::count_if(distances_[y], distances_[y] + distances_.width(),
                           [distance](uint8_t gap) { return gap >= distance; });
  }
  return static_cast<float>(count) / static_cast<float>(distances_.width() * distances_.height());
}

}  // namespace geoflow
