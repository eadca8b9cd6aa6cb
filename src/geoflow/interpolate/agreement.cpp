#include "geoflow/interpolate/agreement.h"

#include <bit>
#include <span>

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/agreement.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/cells-inl.h"

#ifndef GEOFLOW_INTERPOLATE_AGREEMENT_CURVE
#define GEOFLOW_INTERPOLATE_AGREEMENT_CURVE
namespace geoflow {
namespace {

/// The samples in Z-order, which keeps most neighbours near each other.
struct Curve {
  enum Row { kX, kY, kU, kV, kRows };
  static constexpr int kNear[] = {1, 2, 3, 5}, kFar[] = {9, 17, 30, 48};
  static constexpr int kMargin = 48;

  /// Appends the samples of a square of cells, whose side is a power of two.
  void visit(const Samples& samples, int x, int y, int side) {
    if (x >= samples.grid.width || y >= samples.grid.height) return;
    if (side > 4) {
      for (int i = 0; i < 4; ++i)
        visit(samples, x + i % 2 * side / 2, y + i / 2 * side / 2, side / 2);
      return;
    }
    for (int i = 0; i < 16; ++i) {
      const int column = x + (i & 1) + (i >> 1 & 2), row = y + (i >> 1 & 1) + (i >> 2 & 2);
      if (row >= samples.grid.height) break;
      at(kX)[count] = static_cast<float>(column);
      at(kY)[count] = static_cast<float>(row);
      at(kU)[count] = samples.u[row][column];
      at(kV)[count] = samples.v[row][column];
      count += static_cast<int>(samples.present[row][column]);
    }
  }

  float* at(int row) { return rows[row] + kMargin; }

  Plane<float> rows;
  int count = 0;
};

}  // namespace
}  // namespace geoflow
#endif

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

void agree_along(Curve& curve, int begin, int end, Agreement& out) {
  for (int i = begin; i < end; i += kLanes) {
    Floats closeness = all(1e-8F);
    const auto likeness = [&](std::span<const int> steps) HWY_ATTR {
      Floats sum = all(0), others = all(1e-3F);
      closeness = all(1e-8F);
      for (const int step : steps) {
        for (const int k : {i - step, i + step}) {
          const auto apart = [&](int row) HWY_ATTR {
            return load(curve.at(row) + k) - load(curve.at(row) + i);
          };
          const Mask exists = hn::And(count_from(k) >= all(0), count_from(k) < all(curve.count));
          const Floats distance =
              all(kCellSize * kCellSize) * squared_length(apart(Curve::kX), apart(Curve::kY));
          const Floats tolerance =
              hn::MulAdd(distance, square(all(tuning::kAlikeSlope)), square(all(tuning::kAlikePx)));
          const Floats miss = squared_length(apart(Curve::kU), apart(Curve::kV));
          sum += hn::IfThenElseZero(exists, tolerance / (tolerance + miss));
          others += hn::IfThenElseZero(exists, all(1));
          closeness += hn::IfThenElseZero(exists, inverse(distance + all(1)));
        }
      }
      return sum / others;
    };
    float far[kLanes], near[kLanes], spacing[kLanes];
    store(likeness(Curve::kFar), far);
    store(likeness(Curve::kNear), near);
    store(all(2 * std::size(Curve::kNear)) / closeness, spacing);
    for (int lane = 0; lane < std::min(kLanes, end - i); ++lane) {
      const auto x = static_cast<int>(curve.at(Curve::kX)[i + lane]);
      const auto y = static_cast<int>(curve.at(Curve::kY)[i + lane]);
      out.near[y][x] = near[lane];
      out.far[y][x] = far[lane];
      out.spacing[y][x] = spacing[lane];
    }
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Agreement neighbour_agreement(Context& context, const Samples& samples) {
  const cv::Size grid = samples.grid;
  Curve curve{{context.arena, grid.area() + 2 * Curve::kMargin, Curve::kRows}};
  curve.visit(samples, 0, 0,
              static_cast<int>(std::bit_ceil<unsigned>(std::max(grid.width, grid.height))));
  Agreement agreement{cell_plane(context, grid), cell_plane(context, grid),
                      cell_plane(context, grid)};
  context.pool.run_bands(curve.count, [&](int begin, int end) {
    GEOFLOW_DISPATCH(context.instruction_set, agree_along)(curve, begin, end, agreement);
  });
  return agreement;
}

}  // namespace geoflow
#endif
