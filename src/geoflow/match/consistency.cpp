#include "geoflow/match/consistency.h"

#include <cmath>
#include <vector>

#include "geoflow/match/tuning.h"

namespace geoflow {
namespace {

/// Union-find over runs of matches, and the sum of each one's scores.
class Components {
 public:
  int add() {
    runs_.push_back({static_cast<int>(runs_.size()), 0});
    return runs_.back().parent;
  }
  void score(int run, float more) { runs_[run].total += more; }
  void join(int newer, int older) { runs_[root_of(newer)].parent = root_of(older); }

  /// Gives each run the total of its whole component.
  void sum_up() {
    const int count = static_cast<int>(runs_.size());
    for (int run = 0; run < count; ++run) {
      if (const int root = root_of(run); root != run) runs_[root].total += runs_[run].total;
    }
    for (int run = 0; run < count; ++run) runs_[run].total = runs_[root_of(run)].total;
  }
  float total(int run) const { return runs_[run].total; }

 private:
  struct Run {
    int parent;
    float total;
  };

  int root_of(int run) {
    while (runs_[run].parent != run) run = runs_[run].parent = runs_[runs_[run].parent].parent;
    return run;
  }

  std::vector<Run> runs_;
};

constexpr int kNoRun = -1;

/// Calls keep(i) for the seeds of row j that pass the forward-backward check.
template <class Keep>
void for_each_consistent(const Both<Seeds>& seeds, const Both<Minima>& minima, int direction, int j,
                         float tolerance, const Keep& keep) {
  const Seeds& own = seeds[direction];
  const Seeds& other = seeds[1 - direction];
  // The search stops at the border, so what lands there may well have left the frame.
  const cv::Rect inside(1, 1, other.image.width - 2, other.image.height - 2);
  const int32_t *whole_u = own.u[j], *whole_v = own.v[j];
  const float *u = minima[direction].u[j], *v = minima[direction].v[j],
              *score = minima[direction].sharpness[j];
  for (int i = 0, row = own.row(j); i < own.grid.width; ++i) {
    const cv::Point target(own.column(i) + whole_u[i], row + whole_v[i]);
    if (!inside.contains(target)) continue;
    const auto [x, y] = other.cell_of(target);
    const cv::Point2f miss(u[i] + minima[1 - direction].u[y][x],
                           v[i] + minima[1 - direction].v[y][x]);
    if (miss.dot(miss) <= tolerance * tolerance && score[i] > 0) keep(i);
  }
}

}  // namespace

MatchResult keep_consistent(const Both<Seeds>& seeds, const Both<Minima>& minima, int direction,
                            int level) {
  const Seeds& own = seeds[direction];
  const Minima& exact = minima[direction];
  const float tolerance = level == 0 ? tuning::kForwardBackwardPx : tuning::kForwardBackwardPx / 2;
  // With a row of none above, and a column of none to the right.
  const int stride = own.grid.width + 1;
  std::vector<int> all_runs(static_cast<size_t>(stride) * (own.grid.height + 1), kNoRun);
  Components components;
  int consistent = 0, confident = 0;
  for (int j = 0; j < own.grid.height; ++j) {
    int* const runs = &all_runs[static_cast<size_t>(stride) * (j + 1)];
    const float *u = exact.u[j], *v = exact.v[j], *score = exact.sharpness[j];
    const ptrdiff_t above = -exact.u.stride();
    int joined = kNoRun;  // The last run above that the present one has joined.
    for_each_consistent(seeds, minima, direction, j, tolerance, [&](int i) {
      const auto is_alike = [&](ptrdiff_t k) {
        return std::max(std::abs(u[k] - u[i]), std::abs(v[k] - v[i])) <= tuning::kComponentPx;
      };
      runs[i] = runs[i - 1];
      if (runs[i] == kNoRun || !is_alike(i - 1)) runs[i] = components.add(), joined = kNoRun;
      for (const int k : {i, i + 1}) {
        const int run = runs[k - stride];
        if (run != joined && run != kNoRun && is_alike(above + k))
          components.join(runs[i], joined = run);
      }
      components.score(runs[i], score[i]);
      ++consistent;
      confident += static_cast<int>(score[i] > tuning::kConfidentScore);
    });
  }
  components.sum_up();

  MatchResult found;
  found.confident_share = static_cast<float>(confident) / static_cast<float>(own.grid.area());
  found.matches.reserve(consistent);
  found.scores.reserve(consistent);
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
      const float least =
          tuning::kLeastComponent + tuning::kComponentPerPx * std::sqrt(u * u + v * v);
      if (components.total(runs[i]) < least) continue;
      const float x = place(own.column(i));
      found.matches.emplace_back(x, y, x + u, y + v);
      found.scores.push_back(exact.sharpness[j][i]);
    }
  }
  return found;
}

}  // namespace geoflow
