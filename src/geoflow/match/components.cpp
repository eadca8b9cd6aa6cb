#include "geoflow/match/components.h"

#include <numeric>

namespace geoflow {

Components::Components(Arena& arena, cv::Size grid)
    : links_(arena, grid.width, grid.height, 1),
      runs_(arena, grid.width, grid.height, 1),
      parents_(arena, grid.area() + 1, 1),
      joints_(arena, grid.width, 2),
      totals_(arena, grid.area() + 1, 1) {}

void Components::add_row(int y, const float* scores) {
  const int width = runs_.width();
  const int32_t *links = links_[y], *above = links_[y - 1];
  int32_t *const runs = runs_[y], *const fresh = joints_[0], *const columns = joints_[1];
  // Most links upwards join what the one before them has joined.
  for (int x = 0; x < width; ++x) {
    const int32_t left = links[x] & kLeft, up = links[x] >> 1 & 1, up_right = links[x] >> 2;
    const int32_t had_up = left & (links[x - 1] >> 2 | (links[x - 1] >> 1 & above[x]));
    fresh[x] = (up & ~had_up) | (up_right & ~(up & above[x + 1]));
  }
  float* const totals = totals_[0];
  int run = last_run_, count = 0;
  for (int x = 0; x < width; ++x) {
    runs[x] = run += static_cast<int>(scores[x] > 0) & ~links[x];
    totals[run] += scores[x];
    columns[count] = x;
    count += fresh[x];
  }
  std::iota(parents_[0] + last_run_ + 1, parents_[0] + run + 1, last_run_ + 1);
  last_run_ = run;
  for (int i = 0; i < count; ++i) {
    const int x = columns[i];
    if ((links[x] & kUp) != 0) join(runs[x], runs_[y - 1][x]);
    if ((links[x] & kUpRight) != 0) join(runs[x], runs_[y - 1][x + 1]);
  }
}

void Components::sum_up() {
  int32_t* const parents = parents_[0];
  float* const totals = totals_[0];
  for (int run = 1; run <= last_run_; ++run) {
    const int root = parents[run] = parents[parents[run]];
    if (root != run) totals[root] += totals[run];
  }
  for (int run = 1; run <= last_run_; ++run) totals[run] = totals[parents[run]];
}

int Components::root_of(int run) {
  int32_t* const parents = parents_[0];
  while (parents[run] != run) run = parents[run] = parents[parents[run]];
  return run;
}

/// A parent always comes before its child, which lets sum_up() find all roots in one pass.
void Components::join(int newer, int older) {
  const int first = root_of(newer), second = root_of(older);
  parents_[0][std::max(first, second)] = std::min(first, second);
}

}  // namespace geoflow
