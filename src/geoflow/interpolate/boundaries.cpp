#include "geoflow/interpolate/boundaries.h"

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/boundaries.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// A distance in fixed point above a sample's offset, so that one comparison settles both.
constexpr int kOffsetBits = 24;
constexpr float kDistanceUnit = 0x1p-12F;
constexpr float kFarthest = 0x1p18F;
constexpr float kLongestStep = 100;  ///< So that no path overflows.
constexpr int64_t kUnreached = int64_t{1} << 62;

HWY_INLINE int64_t packed(int32_t distance) {
  return int64_t{distance} << kOffsetBits;
}

HWY_INLINE Ints in_units(Floats distance) {
  return hn::ConvertTo(kInts, distance * all(1 / kDistanceUnit));
}

/// Relaxes `row` from the previous one and then along itself, rightwards for `direction` 1 and
/// leftwards for -1. `across` and `along` are the costs of the steps into each cell.
HWY_INLINE void relax(const int64_t* previous, const float* across, const float* along,
                      int direction, Plane<int32_t>& steps, int64_t* HWY_RESTRICT row) {
  const int width = steps.width();
  int32_t *const down = steps[0], *const beside = steps[1];
  for (int x = 0; x < width; x += kLanes) {
    const auto length = [](Floats cost) HWY_ATTR {
      return in_units(hn::Min(cost, all(kLongestStep)) + all(tuning::kNearestStep));
    };
    store(length(load(across + x)), down + x);
    store(length(load(along + x)), beside + x);
  }
  int64_t best = kUnreached;
  for (int i = 0, x = direction > 0 ? 0 : width - 1; i < width; ++i, x += direction) {
    row[x] = best =
        std::min(std::min(row[x], previous[x] + packed(down[x])), best + packed(beside[x]));
  }
}

void sweep(const Steps& edges, const Plane<float>& weights, Plane<int32_t>& steps,
           Plane<int64_t>& best, Plane<int32_t>& nearest) {
  const int width = weights.width();
  const int height = weights.height();
  for (const int beyond : {-1, height}) std::fill_n(best[beyond], width, kUnreached);
  for (int y = 0; y < height; ++y) {
    int32_t* const starts = steps[0];
    for (int x = 0; x < width; x += kLanes) {
      const Floats weight = load(weights[y] + x);
      const Floats start =
          hn::Min(all(tuning::kNearestDoubt) / (weight + all(1e-30F)), all(kFarthest));
      store(in_units(hn::IfThenElse(weight > all(0), start, all(-1))), starts + x);
    }
    int64_t* HWY_RESTRICT row = best[y];
    const int64_t first = y * weights.stride();
    for (int x = 0; x < width; ++x)
      row[x] = starts[x] < 0 ? kUnreached : packed(starts[x]) + first + x;
    relax(best[y - 1], edges.up[y], edges.left[y], 1, steps, row);
  }
  for (int y = height - 1; y >= 0; --y) {
    relax(best[y + 1], edges.up[y + 1], edges.left[y] + 1, -1, steps, best[y]);
    const int64_t* row = best[y];
    int32_t* HWY_RESTRICT out = nearest[y];
    for (int x = 0; x < width; ++x) {
      out[x] = static_cast<int32_t>(row[x] & ((1 << kOffsetBits) - 1));
    }
  }
}

enum NearestField { kNearestX, kNearestY, kNearestU, kNearestV, kNearestFields };

/// Looks up the cell and the motion of each nearest sample of a row.
void look_up(const Samples& samples, const int32_t* nearest, Plane<float>& out) {
  const Floats stride = all(static_cast<float>(samples.u.stride()));
  for (int x = 0; x < samples.grid.width; x += kLanes) {
    const Ints offset = load(nearest + x);
    const Floats row = hn::Floor((hn::ConvertTo(kFloats, offset) + all(kMaxLanes)) / stride);
    store(hn::ConvertTo(kFloats, offset) - row * stride, out[kNearestX] + x);
    store(row, out[kNearestY] + x);
    store(gather(samples.u[0], offset), out[kNearestU] + x);
    store(gather(samples.v[0], offset), out[kNearestV] + x);
  }
}

void boundary_row(const Plane<float>& here, const Plane<float>& other, int shift, float* out) {
  for (int x = 0; x < here.width(); x += kLanes) {
    const auto squared = [&](NearestField field) HWY_ATTR {
      return square(load(here[field] + x) - load(other[field] + x + shift));
    };
    const Floats apart = all(kCellSize) * hn::Sqrt(squared(kNearestX) + squared(kNearestY));
    const Floats jump = squared(kNearestU) + squared(kNearestV);
    store(jump / (jump + square(all(tuning::kJumpPx) + all(tuning::kJumpSlope) * apart)), out + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Plane<int32_t> nearest_samples(Context& context, const Steps& edges, const Plane<float>& weights) {
  Plane<int32_t> nearest(context.arena, weights.width(), weights.height());
  auto best = Plane<int64_t>::uninitialised(context.arena, weights.width(), weights.height(), 1);
  Plane<int32_t> steps(context.arena, weights.width(), 2);
  context.pool.run(1, [&](int /*task*/) {
    GEOFLOW_DISPATCH(context.instruction_set, sweep)(edges, weights, steps, best, nearest);
  });
  return nearest;
}

void mark_boundaries(Context& context, const Samples& samples, const Plane<int32_t>& nearest,
                     Steps& boundaries) {
  const auto look_up = GEOFLOW_DISPATCH(context.instruction_set, look_up);
  const auto compare = GEOFLOW_DISPATCH(context.instruction_set, boundary_row);
  context.pool.run_bands(samples.grid.height, [&](int begin, int end) {
    Plane<float> here(context.arena, samples.grid.width, 4);
    Plane<float> above(context.arena, samples.grid.width, 4);
    look_up(samples, nearest[std::max(begin - 1, 0)], above);
    for (int y = begin; y < end; ++y) {
      look_up(samples, nearest[y], here);
      compare(here, here, -1, boundaries.left[y]);
      compare(here, above, 0, boundaries.up[y]);
      std::swap(here, above);
    }
  });
}

}  // namespace geoflow
#endif
