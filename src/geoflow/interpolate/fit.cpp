#include "geoflow/interpolate/fit.h"

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/moments.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/fit.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// Weights are scaled up against underflow, as far as the squared motions allow.
constexpr float kWeightScale = 0x1p44F;

/// The moments of a vector of cells, one vector a channel. The filter has them cell after cell.
struct Channels {
  static_assert(moments::kStride == 4 * 4, "two rounds of four transpose them");

  HWY_INLINE void write(float* cells) const {
    float quarters[4][4 * kLanes];
    for (int r = 0; r < 4; ++r) {
      hn::StoreInterleaved4(at[r], at[r + 4], at[r + 8], at[r + 12], kFloats, quarters[r]);
    }
    for (int i = 0; i < 4 * kLanes; i += kLanes) {
      hn::StoreInterleaved4(load(quarters[0] + i), load(quarters[1] + i), load(quarters[2] + i),
                            load(quarters[3] + i), kFloats, cells + 4 * i);
    }
  }

  HWY_INLINE void read(const float* cells) {
    float quarters[4][4 * kLanes];
    for (int i = 0; i < 4 * kLanes; i += kLanes) {
      hn::LoadInterleaved4(kFloats, cells + 4 * i, at[0], at[1], at[2], at[3]);
      for (int r = 0; r < 4; ++r) store(at[r], quarters[r] + i);
    }
    for (int r = 0; r < 4; ++r) {
      hn::LoadInterleaved4(kFloats, quarters[r], at[r], at[r + 4], at[r + 8], at[r + 12]);
    }
  }

  Floats at[moments::kStride];
};

/// Of the centres of the cells from column x on.
HWY_INLINE Floats positions(int x) {
  return hn::MulAdd(count_from(0), all(kCellSize), all(moments::position(x)));
}

void moment_row(const FitData& data, int y, float* out) {
  const Floats py = all(moments::position(y));
  for (int i = 0; i < data.weight.width(); i += kLanes) {
    const Floats px = positions(i);
    const Floats u = load(data.u[y] + i);
    const Floats v = load(data.v[y] + i);
    const Floats w = load(data.weight[y] + i) * all(kWeightScale);
    const Floats wx = w * px, wy = w * py;
    const Channels channels{{w, wx, wy, wx * px, wx * py, wy * py, w * u, wx * u, wy * u, w * v,
                             wx * v, wy * v, w * (u * u + v * v), all(0), all(0), all(0)}};
    channels.write(out + i * moments::kStride);
  }
}

/// How one component of the motion varies with the position.
struct Component {
  Floats with_x, with_y;
};
struct Slopes {
  Floats x, y;
};

/// The covariance of the positions.
struct Spread {
  Floats xx, xy, yy;

  /// Ridge regression: `ridge`, in px^2, draws the slopes towards zero.
  HWY_INLINE Slopes solve(const Component& motion, Floats ridge) const {
    const Floats scale = inverse((xx + ridge) * (yy + ridge) - square(xy));
    return {(yy + ridge) * scale * motion.with_x - xy * scale * motion.with_y,
            (xx + ridge) * scale * motion.with_y - xy * scale * motion.with_x};
  }
};

void solve_row(const float* sums, const float* ridges, int y, Models& models) {
  const Floats zero = all(0);
  for (int x = 0; x < models.u.width(); x += kLanes, sums += kLanes * moments::kStride) {
    Channels channels;
    channels.read(sums);
    const Floats weight = channels.at[moments::kOne];
    const Mask reached = weight >= all(kLeastWeight);
    const Floats per_weight =
        hn::IfThenElseZero(reached, inverse(hn::Max(weight, all(kLeastWeight))));
    const auto mean = [&](moments::Channel channel)
                          HWY_ATTR { return channels.at[channel] * per_weight; };

    const Floats mx = mean(moments::kX);
    const Floats my = mean(moments::kY);
    Spread spread{hn::Max(mean(moments::kXX) - mx * mx, zero), mean(moments::kXY) - mx * my,
                  hn::Max(mean(moments::kYY) - my * my, zero)};
    const Floats mu = mean(moments::kU);
    const Floats mv = mean(moments::kV);
    const Component u{mean(moments::kXU) - mx * mu, mean(moments::kYU) - my * mu};
    const Component v{mean(moments::kXV) - mx * mv, mean(moments::kYV) - my * mv};

    const Floats to_x = positions(x) - mx;
    const Floats to_y = all(moments::position(y)) - my;
    Slopes du{zero, zero};
    Slopes dv{zero, zero};
    if (ridges != nullptr) {
      const Floats size = mx * mx + my * my + spread.xx + spread.yy;
      const Floats ridge = hn::MulAdd(size, all(moments::kRoundingShare), load(ridges + x));
      du = spread.solve(u, ridge);
      dv = spread.solve(v, ridge);
    }
    const Floats residual = mean(moments::kSquare) - mu * mu - mv * mv - du.x * u.with_x -
                            du.y * u.with_y - dv.x * v.with_x - dv.y * v.with_y;

    const auto update = [&](Plane<float>& plane, Floats fitted) HWY_ATTR {
      store(hn::IfThenElse(reached, fitted, load(plane[y] + x)), plane[y] + x);
    };
    update(models.u, mu + du.x * to_x + du.y * to_y);
    update(models.v, mv + dv.x * to_x + dv.y * to_y);
    update(models.ux, du.x);
    update(models.uy, du.y);
    update(models.vx, dv.x);
    update(models.vy, dv.y);
    store(weight * all(1 / kWeightScale), models.support[y] + x);
    store(hn::Max(residual, zero), models.residual[y] + x);
    store(square(to_x) + square(to_y), models.distance[y] + x);
  }
  for (Plane<float>* plane :
       {&models.u, &models.v, &models.ux, &models.uy, &models.vx, &models.vy}) {
    plane->extend_row(y);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void fit_models(Context& context, const Affinities& affinities, const FitData& data,
                Models& models) {
  const FilterSpec spec{moments::kCount, BranchRule::average, 1, moments::rebase};
  const auto source = [&](int y, float* row) {
    GEOFLOW_DISPATCH(context.instruction_set, moment_row)(data, y, row);
  };
  const auto sink = [&](int y, const float* sums) {
    GEOFLOW_DISPATCH(context.instruction_set, solve_row)
    (sums, data.ridge.empty() ? nullptr : data.ridge[y], y, models);
  };
  if (context.pool.size() <= 2) return geodesic_filter(context, affinities, spec, source, sink);

  // The filter keeps two threads busy, so further ones take the rest out of its sweeps.
  const int length = static_cast<int>(round_up(data.u.width(), kMaxLanes)) * moments::kStride;
  auto field = Plane<float>::uninitialised(context.arena, length, data.u.height());
  for_each_row(context, field.height(), [&](int y) { source(y, field[y]); });
  geodesic_filter(
      context, affinities, spec,
      [&](int y, float* row) { std::copy_n(field[y], data.u.width() * moments::kStride, row); },
      [&](int y, const float* sums) { std::copy_n(sums, length, field[y]); });
  for_each_row(context, field.height(), [&](int y) { sink(y, field[y]); });
}

}  // namespace geoflow
#endif
