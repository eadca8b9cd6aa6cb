#include "geoflow/interpolate/step_costs.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/step_costs.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// The distance in colour from each cell of row y to its left and upper neighbours.
void change_row(const HalfFrame& frame, int y, Steps& changes) {
  const int above = std::max(y - 1, 0);
  for (int x = 0; x < changes.left.width(); x += kLanes) {
    Floats left = all(0);
    Floats up = all(0);
    for (const Plane<float>& channel : frame.colour) {  // Exact, so the order does not matter.
      left += square(load(channel[y] + x) - load(channel[y] + x - 1));
      up += square(load(channel[y] + x) - load(channel[above] + x));
    }
    const Mask inside = count_from(x) < all(static_cast<float>(changes.left.width()));
    store(hn::IfThenElseZero(inside, hn::Sqrt(left)), changes.left[y] + x);
    store(hn::IfThenElseZero(inside, hn::Sqrt(up)), changes.up[y] + x);
  }
}

/// A change counts for little where it is faint, and for less amid texture.
void colour_cost_row(const Steps& changes, float cost_per_level, int y, Steps& costs) {
  for (int x = 0; x < costs.left.width(); x += kLanes) {
    Floats around = all(0);
    for (const int row : {y - 2, y, y + 2}) {
      for (const int column : {x - 2, x, x + 2}) {
        around += load(changes.left[row] + column) + load(changes.up[row] + column);
      }
    }
    const Floats scale =
        all(cost_per_level) / hn::MulAdd(around, all(1 / (18 * tuning::kTextureLevels)), all(1));
    const auto cost = [&](const Plane<float>& plane) HWY_ATTR {
      const Floats change = load(plane[y] + x);
      return scale * square(change) / (change + all(tuning::kFaintLevels));
    };
    store(cost(changes.left), costs.left[y] + x);
    store(cost(changes.up), costs.up[y] + x);
  }
}

/// Adds the edge map along paths two pixels wide. `sums` is two rows, zero beyond the image.
void edge_row(const cv::Mat& edges, float firmness, int y, Plane<float>& sums, Steps& costs) {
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
  const auto add = [&](Floats sum, float* cost) HWY_ATTR {
    store(hn::MulAdd(hn::Max(sum, all(0)), all(firmness / 2), load(cost)), cost);
  };
  for (int x = 0; x < costs.left.width(); x += kLanes) {
    Floats a, b, c, d;
    hn::LoadInterleaved4(kFloats, middle + kCellSize * x - 2, a, b, c, d);
    add(a + b + c + d, costs.left[y] + x);
    hn::LoadInterleaved4(kFloats, above + kCellSize * x, a, b, c, d);
    add(b + c, costs.up[y] + x);
  }
}

void affinity_row(const float* edges, const float* boundaries, const float* density, int width,
                  Kernel kernel, float* out) {
  for (int x = 0; x < width; x += kLanes) {
    const Floats cost =
        hn::MulAdd(load(edges + x), all(kernel.edge), load(boundaries + x) * all(kernel.jump));
    const Floats firmness = load(density + x) / (load(density + x) + all(tuning::kHalfFirmDensity));
    store(decay(hn::Min(hn::MulAdd(cost, firmness, all(kernel.spread)), all(kMaxStepCost))),
          out + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Steps edge_costs(Context& context, const HalfFrame& frame, const cv::Mat& edges, float firmness) {
  const InstructionSet set = context.instruction_set;
  const cv::Size grid(frame.colour[0].width(), frame.colour[0].height());
  Steps costs(context, grid);
  Steps changes(context, grid);
  for_each_row(context, grid.height, [&](int y) {
    GEOFLOW_DISPATCH(set, change_row)(frame, y, changes);
  });
  const float cost_per_level =
      firmness * (edges.empty() ? tuning::kColourCostAlone : tuning::kColourCost);
  context.pool.run_bands(grid.height, [&](int begin, int end) {
    Plane<float> sums(context.arena, kCellSize * static_cast<int>(round_up(grid.width, kMaxLanes)),
                      2);
    for (int y = begin; y < end; ++y) {
      GEOFLOW_DISPATCH(set, colour_cost_row)(changes, cost_per_level, y, costs);
      if (!edges.empty()) GEOFLOW_DISPATCH(set, edge_row)(edges, firmness, y, sums, costs);
    }
  });
  return costs;
}

Affinities cell_affinities(Context& context, const Steps& edges, const Steps& boundaries,
                           const Plane<float>& density, const Kernel& kernel) {
  const int width = edges.left.width();
  const int height = edges.left.height();
  Affinities affinities{Plane<float>::uninitialised(context.arena, width, height),
                        Plane<float>::uninitialised(context.arena, width, height)};
  const auto row = GEOFLOW_DISPATCH(context.instruction_set, affinity_row);
  for_each_row(context, height, [&](int y) {
    row(edges.left[y], boundaries.left[y], density[y], width, kernel, affinities.left[y]);
    row(edges.up[y], boundaries.up[y], density[y], width, kernel, affinities.up[y]);
  });
  return affinities;
}

}  // namespace geoflow
#endif
