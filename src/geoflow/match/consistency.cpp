#include "geoflow/match/consistency.h"

#include <cmath>
#include <vector>

#include "geoflow/match/tuning.h"

namespace geoflow {
namespace {

/// Disjoint sets of runs of matches, and the sum of each one's scores.
class Islands {
 public:
  int add() {
    runs_.push_back({static_cast<int>(runs_.size()), 0});
    return runs_.back().parent;
  }
  void score(int run, float more) { runs_[run].total += more; }
  void join(int newer, int older) { runs_[island_of(newer)].parent = island_of(older); }

  /// Gives each run the total of its whole island.
  void sum_up() {
    const int count = static_cast<int>(runs_.size());
    for (int run = 0; run < count; ++run) {
      if (const int island = island_of(run); island != run) runs_[island].total += runs_[run].total;
    }
    for (int run = 0; run < count; ++run) runs_[run].total = runs_[island_of(run)].total;
  }
  float total(int run) const { return runs_[run].total; }

 private:
  struct Run {
    int parent;
    float total;
  };

  int island_of(int run) {
    while (runs_[run].parent != run) run = runs_[run].parent = runs_[runs_[run].parent].parent;
    return run;
  }

  std::vector<Run> runs_;
};

constexpr int kNoRun = -1;

/// Calls keep(i) for the seeds of row j whose way back returns to them.
template <class Keep>
void for_each_returning(const Both<Seeds>& seeds, const Both<Minima>& minima, int way, int j,
                        float tolerance, const Keep& keep) {
  const Seeds& own = seeds[way];
  const Seeds& other = seeds[1 - way];
  // The search stops at the border, so what lands there may well have left the frame.
  const cv::Rect inside(1, 1, other.image.width - 2, other.image.height - 2);
  const int32_t *whole_u = own.u[j], *whole_v = own.v[j];
  const float *u = minima[way].u[j], *v = minima[way].v[j], *score = minima[way].sharpness[j];
  for (int i = 0, row = own.row(j); i < own.grid.width; ++i) {
    const cv::Point target(own.column(i) + whole_u[i], row + whole_v[i]);
    if (!inside.contains(target)) continue;
    const auto [x, y] = other.cell_of(target);
    const cv::Point2f miss(u[i] + minima[1 - way].u[y][x], v[i] + minima[1 - way].v[y][x]);
    if (miss.dot(miss) <= tolerance * tolerance && score[i] > 0) keep(i);
  }
}

}  // namespace

Found keep_consistent(const Both<Seeds>& seeds, const Both<Minima>& minima, int way, int level) {
  const Seeds& own = seeds[way];
  const Minima& exact = minima[way];
  const float tolerance = level == 0 ? tuning::kReturnPx : tuning::kReturnPx / 2;
  // With a row of none above, and a column of none to the right.
  const int stride = own.grid.width + 1;
  std::vector<int> all_runs(static_cast<size_t>(stride) * (own.grid.height + 1), kNoRun);
  Islands islands;
  int returning = 0, sure = 0;
  for (int j = 0; j < own.grid.height; ++j) {
    int* const runs = &all_runs[static_cast<size_t>(stride) * (j + 1)];
    const float *u = exact.u[j], *v = exact.v[j], *score = exact.sharpness[j];
    const ptrdiff_t above = -exact.u.stride();
    int joined = kNoRun;  // The last run above that the present one has joined.
    for_each_returning(seeds, minima, way, j, tolerance, [&](int i) {
      const auto is_alike = [&](ptrdiff_t k) {
        return std::max(std::abs(u[k] - u[i]), std::abs(v[k] - v[i])) <= tuning::kIslandPx;
      };
      runs[i] = runs[i - 1];
      if (runs[i] == kNoRun || !is_alike(i - 1)) runs[i] = islands.add(), joined = kNoRun;
      for (const int k : {i, i + 1}) {
        const int run = runs[k - stride];
        if (run != joined && run != kNoRun && is_alike(above + k))
          islands.join(runs[i], joined = run);
      }
      islands.score(runs[i], score[i]);
      ++returning;
      sure += static_cast<int>(score[i] > tuning::kSureScore);
    });
  }
  islands.sum_up();

  Found found;
  found.sure_share = static_cast<float>(sure) / static_cast<float>(own.grid.area());
  found.matches.reserve(returning);
  found.scores.reserve(returning);
  const auto scale = static_cast<float>(1 << level);
  const auto place = [scale](int pixel) {
    return (static_cast<float>(pixel) + 0.5F) * scale - 0.5F;
  };
  for (int j = 0; j < own.grid.height; ++j) {
    const int* const runs = &all_runs[static_cast<size_t>(stride) * (j + 1)];
    const float y = place(own.row(j));
    for (int i = 0; i < own.grid.width; ++i) {
      if (runs[i] == kNoRun) continue;
      const float u = exact.u[j][i] * scale, v = exact.v[j][i] * scale;
      const float least = tuning::kLeastIsland + tuning::kIslandPerPx * std::sqrt(u * u + v * v);
      if (islands.total(runs[i]) < least) continue;
      const float x = place(own.column(i));
      found.matches.emplace_back(x, y, x + u, y + v);
      found.scores.push_back(exact.sharpness[j][i]);
    }
  }
  return found;
}

}  // namespace geoflow
