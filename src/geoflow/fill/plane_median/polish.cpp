#include "geoflow/fill/plane_median/polish.h"

#include <cmath>

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/fill/plane_median/polish.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"
#include "geoflow/fill/plane_median/median-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

void median_row(const MedianInputs& inputs, const Plane<float>& values, int y, float* out) {
  constexpr int kTaps = 9;
  const int spacing = cvRound(inputs.weighting.median_spacing);
  const StepSize tolerance = inputs.step.times(kMedianTolerance);
  const Floats per_colour = inverse(square(all(inputs.weighting.median_colour)));
  const Colours& colours = inputs.colours;
  // At the top and the bottom the window is flat, since a one-sided one would bend a slope.
  const int reach = std::min({spacing, y, values.height() - 1 - y});
  for (int x = 0; x < values.width(); x += kLanes) {
    Candidate candidates[kTaps];
    const Floats own = load(values[y] + x);
    Floats sum = all(0);
    Floats total = all(0);
#pragma GCC unroll 9
    for (int tap = 0; tap < kTaps; ++tap) {
      const int row = y + (tap / 3 - 1) * reach;
      const int column = x + (tap % 3 - 1) * spacing;
      Floats unlike = all(0);
      for (const Plane<float>& plane : colours) {
        unlike += square(load(plane[row] + column) - load(plane[y] + x));
      }
      candidates[tap] = {load(values[row] + column),
                         square(hn::ApproximateReciprocal(hn::MulAdd(unlike, per_colour, all(1))))};
      sum = hn::MulAdd(candidates[tap].weight, candidates[tap].value - own, sum);
      total += candidates[tap].weight;
    }
    const Floats near = hn::MulAdd(own, all(tolerance.relative), all(tolerance.absolute));
    const Floats median =
        towards_median(candidates, kTaps, own + sum / total, near, kLastMedianRounds);
    store(clamp(median, inputs.lowest, inputs.highest), out + x);
  }
}

/// Adds the spread times a blend of two rows of corrections to row `y`.
void correction_row(const float* above, const float* below, float share,
                    const Dispersion& dispersion, int y, Plane<float>& values) {
  for (int x = 0; x < values.width(); x += kLanes) {
    const Floats correction = lerp(load(above + x), load(below + x), all(share));
    const Floats moved =
        hn::MulAdd(correction, load(dispersion.spread[y] + x), load(values[y] + x));
    store(hn::Min(hn::Max(moved, load(dispersion.lowest[y] + x)), load(dispersion.highest[y] + x)),
          values[y] + x);
  }
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {
namespace {

/// A pixel's place among the cells of an axis: the nearest one, and those on either side of it.
struct Stencil {
  int near, towards, away;
  float share;  ///< Of the way from `near` to `towards`.
};

std::vector<Stencil> stencils_of(const CellAxis& axis) {
  std::vector<Stencil> stencils;
  stencils.reserve(axis.pixels);
  for (const auto& [cell, next, share] : cell_blends(axis)) {
    stencils.push_back(share < 0.5F
                           ? Stencil{cell, next, std::max(cell - 1, 0), share}
                           : Stencil{next, cell, std::min(next + 1, axis.cells - 1), 1 - share});
  }
  return stencils;
}

/// Linear, but at most `steepest` times as steep as on the other side, which keeps a jump sharp.
float blend_near(float near, float towards, float away, float share, float steepest) {
  const float most = steepest * (std::abs(near - away) + 1e-12F);
  return near + share * std::min(std::max(towards - near, -most), most);
}

/// value_at(x, y) of each cell, interpolated to a column for each pixel.
template <class ValueAt>
Plane<float> widened(Context& context, const CellGrid& grid, float steepest,
                     const ValueAt& value_at) {
  const std::vector<Stencil> across = stencils_of(grid.across);
  auto rows = Plane<float>::uninitialised(context.arena, grid.across.pixels, grid.down.cells);
  context.pool.run_bands(rows.height(), [&](int begin, int end) {
    std::vector<float> cells(grid.across.cells);
    for (int y = begin; y < end; ++y) {
      for (int x = 0; x < grid.across.cells; ++x) cells[x] = value_at(x, y);
      float* row = rows[y];
      for (const auto& [near, towards, away, share] : across) {
        *row++ = blend_near(cells[near], cells[towards], cells[away], share, steepest);
      }
      rows.extend_row(y);
    }
  });
  return rows;
}

}  // namespace

void median_of_similar(Context& context, const MedianInputs& inputs, Plane<float>& values) {
  const auto kernel = GEOFLOW_DISPATCH(context.instruction_set, median_row);
  auto medians = Plane<float>::uninitialised(context.arena, values.width(), values.height());
  context.pool.run_bands(values.height(), [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      kernel(inputs, values, y, medians[y]);
      medians.extend_row(y);
    }
  });
  values = std::move(medians);
}

void match_cell_means(Context& context, const MedianInputs& inputs, const Dispersion& dispersion,
                      float gain, Plane<float>& values) {
  const Patches& patches = inputs.patches;
  const Plane<float> means = cell_means(context, inputs.grid, values);
  const Plane<float> spreads = cell_means(context, inputs.grid, dispersion.spread);
  const Plane<float> corrections = widened(context, inputs.grid, INFINITY, [&](int x, int y) {
    const int i = patches.in_cell[y][x];
    if (i == Patches::kNone) return 0.0F;
    const float missing = patches[Patches::kValue][i] - means[y][x];
    return gain * patches[Patches::kConfidence][i] * missing / spreads[y][x];
  });
  const std::vector<CellBlend> down = cell_blends(inputs.grid.down);
  const auto kernel = GEOFLOW_DISPATCH(context.instruction_set, correction_row);
  context.pool.run_bands(values.height(), [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      kernel(corrections[down[y].cell], corrections[down[y].next], down[y].share, dispersion, y,
             values);
      values.extend_row(y);
    }
  });
}

Plane<float> enlarge_patches(Context& context, const MedianInputs& inputs) {
  const Plane<float> rows = widened(context, inputs.grid, kSteepest, [&](int x, int y) {
    return inputs.patches[Patches::kValue][inputs.neighbours.owner[y][x]];
  });
  const std::vector<Stencil> down = stencils_of(inputs.grid.down);
  const int width = rows.width();
  auto values = Plane<float>::uninitialised(context.arena, width, inputs.grid.down.pixels);
  context.pool.run_bands(values.height(), [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      const float *near = rows[down[y].near], *towards = rows[down[y].towards];
      const float* away = rows[down[y].away];
      const float share = down[y].share;
      float* __restrict row = values[y];
      for (int x = 0; x < width; ++x) {
        row[x] = blend_near(near[x], towards[x], away[x], share, kSteepest);
      }
      values.extend_row(y);
    }
  });
  return values;
}

}  // namespace geoflow
#endif
