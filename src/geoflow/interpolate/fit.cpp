#include "geoflow/interpolate/fit.h"

#include <array>

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/moments.h"
#include "geoflow/interpolate/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/fit.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// Weights are scaled up against underflow, as far as the squared motions allow.
constexpr float kWeightScale = 0x1p44F;

/// Each moment is the product of two of a sample's numbers.
enum Factor { kNone, kOne, kX, kY, kU, kV };
using Factors = std::array<Factor, moments::kStride>;
constexpr Factors kFirst = {kOne, kX, kY, kX, kX, kY, kU, kX, kY, kV, kX, kY, kU, kV};
constexpr Factors kSecond = {kOne, kOne, kOne, kX, kY, kY, kOne, kU, kU, kOne, kV, kV, kU, kV};

/// Puts a sample's numbers into the lanes that want them, for the channels from `channel` on.
class Spreader {
 public:
  Spreader(const Factors& factors, int channel) {
    for (int factor = kOne; factor <= kV; ++factor) {
      float wanted[kLanes];
      for (int lane = 0; lane < kLanes; ++lane) {
        wanted[lane] = factors[channel + lane] == factor ? 1 : 0;
      }
      lanes_[factor] = load(wanted);
    }
  }
  HWY_INLINE Floats operator()(Floats x, Floats y, Floats u, Floats v) const {
    return hn::MulAdd(
        x, lanes_[kX],
        hn::MulAdd(y, lanes_[kY],
                   hn::MulAdd(u, lanes_[kU], hn::MulAdd(v, lanes_[kV], lanes_[kOne]))));
  }

 private:
  Floats lanes_[kV + 1];
};

void moment_row(const Samples& samples, const float* weights, const float* first_weights, int y,
                float* out) {
  const float* dx = samples.dx[y];
  const float* dy = samples.dy[y];
  const float* u = samples.u[y];
  const float* v = samples.v[y];
  const Floats row = all(moments::position(y));
  for (int channel = 0; channel < moments::kCount; channel += kLanes) {
    const Spreader first(kFirst, channel);
    const Spreader second(kSecond, channel);
    const Floats is_company =
        hn::IfThenElseZero(count_from(channel) == all(moments::kCompany), all(kWeightScale));
    for (int x = 0, width = samples.grid.width; x < width; ++x) {
      const Floats px = all(moments::position(x) + dx[x]);
      const Floats py = row + all(dy[x]);
      const Floats weighted = all(weights[x] * kWeightScale) * first(px, py, all(u[x]), all(v[x]));
      store(weighted * second(px, py, all(u[x]), all(v[x])) + is_company * all(first_weights[x]),
            out + x * moments::kStride + channel);
    }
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

void solve_row(const float* sums, const FitOptions& options, int y, Models& models) {
  const Ints cells = hn::Iota(kInts, 0) * all_ints(moments::kStride);
  const Floats zero = all(0);
  for (int x = 0; x < models.u.width(); x += kLanes, sums += kLanes * moments::kStride) {
    const Floats weight = gather(sums + moments::kOne, cells);
    const Mask reached = weight >= all(kLeastWeight);
    const Floats per_weight =
        hn::IfThenElseZero(reached, inverse(hn::Max(weight, all(kLeastWeight))));
    const auto mean = [&](moments::Channel channel)
                          HWY_ATTR { return gather(sums + channel, cells) * per_weight; };

    const Floats mx = mean(moments::kX);
    const Floats my = mean(moments::kY);
    Spread spread{hn::Max(mean(moments::kXX) - mx * mx, zero), mean(moments::kXY) - mx * my,
                  hn::Max(mean(moments::kYY) - my * my, zero)};
    const Floats mu = mean(moments::kU);
    const Floats mv = mean(moments::kV);
    const Component u{mean(moments::kXU) - mx * mu, mean(moments::kYU) - my * mu};
    const Component v{mean(moments::kXV) - mx * mv, mean(moments::kYV) - my * mv};

    const Floats to_x = all(moments::position(x)) + count_from(0) * all(kCellSize) - mx;
    const Floats to_y = all(moments::position(y)) - my;
    Slopes du{zero, zero};
    Slopes dv{zero, zero};
    if (options.affine) {
      Floats ridge = all(tuning::kRidge) +
                     all(moments::kRoundingShare) * (mx * mx + my * my + spread.xx + spread.yy);
      const Slopes free_u = spread.solve(u, ridge);
      const Slopes free_v = spread.solve(v, ridge);
      // The worse the samples fit, the less their slopes are believed.
      const Floats variance = mean(moments::kUU) + mean(moments::kVV) - mu * mu - mv * mv -
                              free_u.x * u.with_x - free_u.y * u.with_y - free_v.x * v.with_x -
                              free_v.y * v.with_y;
      // And the further they must carry.
      const Floats away = square(to_x) + square(to_y);
      ridge +=
          all(tuning::kRidgePerVariance) * hn::Max(variance, zero) + all(tuning::kRidgeAway) * away;
      du = spread.solve(u, ridge);
      dv = spread.solve(v, ridge);
    }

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
    store(gather(sums + moments::kCompany, cells) * all(1 / kWeightScale), models.company[y] + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void fit_models(Context& context, const Affinities& affinities, const Samples& samples,
                const Plane<float>& weights, const Plane<float>& first_weights,
                const FitOptions& options, Models& models) {
  const auto source = GEOFLOW_DISPATCH(context.instruction_set, moment_row);
  const auto sink = GEOFLOW_DISPATCH(context.instruction_set, solve_row);
  geodesic_filter(
      context, affinities,
      {moments::kCount, BranchRule::average, options.leave_out_own ? 0.0F : 1.0F, moments::rebase},
      [&](int y, float* row) { source(samples, weights[y], first_weights[y], y, row); },
      [&](int y, const float* sums) { sink(sums, options, y, models); });
}

}  // namespace geoflow
#endif
