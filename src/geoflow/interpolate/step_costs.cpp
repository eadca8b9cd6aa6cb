#include "geoflow/interpolate/step_costs.h"

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/step_costs.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// The colour change, in levels, from the half-size pixels at (x, y) to those `offset` further on
/// in memory. Each lane takes two pixels side by side.
struct Change {
  Floats first;
  Floats second;
};
HWY_INLINE Change colour_change(const HalfFrame& frame, int x, int y, ptrdiff_t offset) {
  Floats first = all(0);
  Floats second = all(0);
  for (const int c : {0, 2, 1}) {
    const Ints from = load_pairs(frame.colour[c][y] + x);
    const Ints to = load_pairs(frame.colour[c][y] + x + offset);
    first += square(first_of(to) - first_of(from));
    second += square(second_of(to) - second_of(from));
  }
  return {hn::Sqrt(first) * all(HalfFrame::kColourUnit),
          hn::Sqrt(second) * all(HalfFrame::kColourUnit)};
}

/// Each path is two half-size pixels wide, and takes half of the change within each of its cells.
void colour_row(const HalfFrame& frame, int y, float scale, Steps& costs) {
  const ptrdiff_t down = frame.colour[0].stride();
  for (int x = 0; x < costs.left.width(); x += kLanes) {
    Floats left = all(0);
    for (const int row : {2 * y, 2 * y + 1}) {
      const Change before = colour_change(frame, 2 * x - 2, row, 1);
      left +=
          before.second + all(0.5F) * (before.first + colour_change(frame, 2 * x, row, 1).first);
    }
    const auto across = [&](int row) {
      const Change change = colour_change(frame, 2 * x, row, down);
      return change.first + change.second;
    };
    const Floats up = across(2 * y - 1) + all(0.5F) * (across(2 * y - 2) + across(2 * y));
    store(left * all(scale / 2), costs.left[y] + x);
    store(up * all(scale / 2), costs.up[y] + x);
  }
}

/// Adds the edge map along paths two pixels wide. `sums` is two rows, zero beyond the image.
void edge_row(const cv::Mat& edges, int y, Plane<float>& sums, Steps& costs) {
  const auto row = [&](int dy) {
    return edges.ptr<float>(std::clamp(kCellSize * y + dy, 0, edges.rows - 1));
  };
  const float* const rows[] = {row(-2), row(-1), row(0), row(1), row(2)};
  float* HWY_RESTRICT middle = sums[0];
  float* HWY_RESTRICT above = sums[1];
  for (int x = 0, width = edges.cols; x < width; ++x) {
    middle[x] = rows[3][x] + rows[4][x];
    above[x] = rows[0][x] + rows[1][x] + rows[2][x] + rows[3][x];
  }
  for (int x = 0; x < costs.left.width(); x += kLanes) {
    Floats a, b, c, d;
    hn::LoadInterleaved4(kFloats, middle + kCellSize * x - 2, a, b, c, d);
    store(hn::MulAdd(hn::Max(a + b + c + d, all(0)), all(0.5F), load(costs.left[y] + x)),
          costs.left[y] + x);
    hn::LoadInterleaved4(kFloats, above + kCellSize * x, a, b, c, d);
    store(hn::MulAdd(hn::Max(b + c, all(0)), all(0.5F), load(costs.up[y] + x)), costs.up[y] + x);
  }
}

void affinity_row(const float* edges, const float* boundaries, int width, Kernel kernel,
                  float* out) {
  for (int x = 0; x < width; x += kLanes) {
    const Floats cost =
        hn::MulAdd(load(edges + x), all(kernel.edge), load(boundaries + x) * all(kernel.jump));
    store(decay(hn::Min(cost + all(kernel.spread), all(kMaxStepCost))), out + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Steps edge_costs(Context& context, const HalfFrame& frame, const cv::Mat& edges) {
  const cv::Size grid = cell_grid(frame.image);
  Steps costs(context, grid);
  const float scale = edges.empty() ? tuning::kDerivedCost : tuning::kColourCost;
  context.pool.run_bands(grid.height, [&](int begin, int end) {
    Plane<float> sums(context.arena, kCellSize * static_cast<int>(round_up(grid.width, kMaxLanes)),
                      2);
    for (int y = begin; y < end; ++y) {
      GEOFLOW_DISPATCH(context.instruction_set, colour_row)(frame, y, scale, costs);
      if (!edges.empty())
        GEOFLOW_DISPATCH(context.instruction_set, edge_row)(edges, y, sums, costs);
    }
  });
  return costs;
}

Affinities cell_affinities(Context& context, const Steps& edges, const Steps& boundaries,
                           const Kernel& kernel) {
  const int width = edges.left.width();
  const int height = edges.left.height();
  Affinities affinities{Plane<float>::uninitialised(context.arena, width, height),
                        Plane<float>::uninitialised(context.arena, width, height)};
  const auto row = GEOFLOW_DISPATCH(context.instruction_set, affinity_row);
  for_each_row(context, height, [&](int y) {
    row(edges.left[y], boundaries.left[y], width, kernel, affinities.left[y]);
    row(edges.up[y], boundaries.up[y], width, kernel, affinities.up[y]);
  });
  return affinities;
}

}  // namespace geoflow
#endif
