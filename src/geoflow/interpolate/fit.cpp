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
constexpr float kLeastWeight = 1e-25F;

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
      for (int lane = 0; lane < kLanes; ++lane)
        wanted[lane] = factors[channel + lane] == factor ? 1 : 0;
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

void moment_row(const Samples& samples, const float* weights, const float* mass, int y,
                float* out) {
  const float* dx = samples.dx[y];
  const float* dy = samples.dy[y];
  const float* u = samples.u[y];
  const float* v = samples.v[y];
  const Floats row = all(moments::position(y));
  for (int channel = 0; channel < moments::kCount; channel += kLanes) {
    const Spreader first(kFirst, channel);
    const Spreader second(kSecond, channel);
    const Floats is_mass =
        hn::IfThenElseZero(count_from(channel) == all(moments::kMass), all(kWeightScale));
    for (int x = 0, width = samples.grid.width; x < width; ++x) {
      const Floats px = all(moments::position(x) + dx[x]);
      const Floats py = row + all(dy[x]);
      const Floats weighted = all(weights[x] * kWeightScale) * first(px, py, all(u[x]), all(v[x]));
      store(weighted * second(px, py, all(u[x]), all(v[x])) + is_mass * all(mass[x]),
            out + x * moments::kStride + channel);
    }
  }
}

/// One component of the motion: its mean, and its covariances with x and y.
struct Component {
  Floats mean, with_x, with_y;
};
struct Slopes {
  Floats x, y;
};

/// The covariance of the positions.
struct Spread {
  Floats xx, xy, yy;

  /// Ridge regression towards `prior`.
  HWY_INLINE Slopes solve(const Component& motion, Floats ridge, const Slopes& prior) const {
    const Floats scale = inverse((xx + ridge) * (yy + ridge) - square(xy));
    const Floats x = hn::MulAdd(ridge, prior.x, motion.with_x);
    const Floats y = hn::MulAdd(ridge, prior.y, motion.with_y);
    return {(yy + ridge) * scale * x - xy * scale * y, (xx + ridge) * scale * y - xy * scale * x};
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
    const Component u{mu, mean(moments::kXU) - mx * mu, mean(moments::kYU) - my * mu};
    const Component v{mv, mean(moments::kXV) - mx * mv, mean(moments::kYV) - my * mv};

    Slopes du{zero, zero};
    Slopes dv{zero, zero};
    if (options.affine) {
      // The second term outweighs the rounding errors of the covariances.
      Floats ridge = all(tuning::kRidge) + all(2e-5F) * (mx * mx + my * my + spread.xx + spread.yy);
      const Slopes free_u = spread.solve(u, ridge, du);
      const Slopes free_v = spread.solve(v, ridge, dv);
      // The worse the samples fit, the less their slopes are believed.
      const Floats variance = mean(moments::kUU) + mean(moments::kVV) - mu * mu - mv * mv -
                              free_u.x * u.with_x - free_u.y * u.with_y - free_v.x * v.with_x -
                              free_v.y * v.with_y;
      ridge += all(tuning::kRidgePerVariance) * hn::Max(variance, zero);
      if (options.use_prior) {
        du = {load(models.ux[y] + x), load(models.uy[y] + x)};
        dv = {load(models.vx[y] + x), load(models.vy[y] + x)};
      }
      du = spread.solve(u, ridge, du);
      dv = spread.solve(v, ridge, dv);
    }

    const Floats support = weight * all(1 / kWeightScale);
    const Floats share = hn::IfThenElseZero(
        reached, options.use_prior ? support / (support + all(tuning::kPriorWeight)) : all(1));
    const auto update = [&](Plane<float>& plane, Floats fitted) HWY_ATTR {
      store(share * fitted + (all(1) - share) * load(plane[y] + x), plane[y] + x);
    };
    const Floats to_x = all(moments::position(x)) + count_from(0) * all(kCellSize) - mx;
    const Floats to_y = all(moments::position(y)) - my;
    update(models.u, mu + du.x * to_x + du.y * to_y);
    update(models.v, mv + dv.x * to_x + dv.y * to_y);
    update(models.ux, du.x);
    update(models.uy, du.y);
    update(models.vx, dv.x);
    update(models.vy, dv.y);
    store(support, models.support[y] + x);
    store(gather(sums + moments::kMass, cells) * all(1 / kWeightScale), models.mass[y] + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void fit_models(Context& context, const Affinities& affinities, const Samples& samples,
                const Plane<float>& weights, const Plane<float>& mass, const FitOptions& options,
                Models& models) {
  const auto source = GEOFLOW_DISPATCH(context.instruction_set, moment_row);
  const auto sink = GEOFLOW_DISPATCH(context.instruction_set, solve_row);
  geodesic_filter(
      context, affinities,
      {moments::kCount, BranchRule::average, options.own_weight, moments::rebase},
      [&](int y, float* row) { source(samples, weights[y], mass[y], y, row); },
      [&](int y, const float* sums) { sink(sums, options, y, models); });
}

}  // namespace geoflow
#endif
