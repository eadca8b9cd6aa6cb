#include "geoflow/interpolate/confidence.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/confidence.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/cells-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// The log-odds that a sample is right, from its patch.
HWY_INLINE Floats patch_odds(const Evidence& evidence, int x, int y) {
  const Floats mismatch = hn::Max(load(evidence.mismatch[y] + x), all(tuning::kLeastMismatch));
  const Floats odds =
      all(tuning::kCornerOdds) *
          logarithm(load(evidence.corner[y] + x) + all(tuning::kLeastCorner)) -
      all(tuning::kContrastOdds) *
          logarithm(load(evidence.contrast[y] + x) + all(tuning::kLeastContrast)) -
      all(tuning::kMismatchOdds) * logarithm(mismatch) -
      all(tuning::kShadeOdds) *
          logarithm(all(1) + load(evidence.shade[y] + x) * all(1 / tuning::kShadeLevels));
  // A sample that contradicts its surroundings must explain frame 2 better than they do.
  const Floats rival = load(evidence.rival_mismatch[y] + x);
  const Floats shortfall =
      logarithm(hn::Max(all(tuning::kRivalMargin) * mismatch / hn::Max(rival, all(1e-6F)), all(1)));
  return odds - hn::IfThenElseZero(rival > all(0), all(tuning::kRivalOdds) * shortfall);
}

/// The log-odds that a sample is right, from the model of its surroundings.
HWY_INLINE Floats model_odds(const Samples& samples, const Models& models, const Odds& odds, int x,
                             int y) {
  const auto at = [&](const Plane<float>& plane) HWY_ATTR { return load(plane[y] + x); };
  const Floats u = at(models.u) + at(models.ux) * at(samples.dx) + at(models.uy) * at(samples.dy);
  const Floats v = at(models.v) + at(models.vx) * at(samples.dx) + at(models.vy) * at(samples.dy);
  const Floats residual = square(u - at(samples.u)) + square(v - at(samples.v));
  const Floats expected = speed(samples.reference, x, y, u, v);
  const Floats tolerance = all(tuning::kResidualPx) + all(tuning::kResidualShare) * expected;
  const Floats differs = residual / (residual + all(tuning::kRivalPx * tuning::kRivalPx));
  const Floats slower =
      (expected + all(tuning::kStillPx)) /
      (speed(samples.reference, x, y, at(samples.u), at(samples.v)) + all(tuning::kStillPx));
  // A well supported model speaks for a sample that agrees with it, and against one that does not.
  const Floats support = logarithm(at(models.support) + all(tuning::kLeastSupport));
  return all(odds.support) * (all(0.5F) - differs) * support +
         all(odds.company) * logarithm(at(models.company) + all(tuning::kLeastSupport)) -
         all(odds.residual) * logarithm(all(1) + residual / square(tolerance)) -
         all(tuning::kSlowerOdds) * differs * logarithm(slower);
}

void weight_row(const Samples& samples, const Evidence& evidence, const float* agreement,
                const Models& models, const Odds& odds, int y, float* out) {
  constexpr float kMostOdds = 10;  // Keeps every sample's weight above exp(-50).
  for (int x = 0; x < samples.grid.width; x += kLanes) {
    Floats z =
        all(odds.bias) + all(odds.agreement) * load(agreement + x) + patch_odds(evidence, x, y);
    const Floats unusual = square(load(samples.u[y] + x)) + square(load(samples.v[y] + x));
    z -= all(tuning::kUnusualOdds) *
         logarithm(all(1) + unusual * all(1 / (tuning::kUnusualPx * tuning::kUnusualPx)));
    if (odds.residual > 0) z += model_odds(samples, models, odds, x, y);
    // -log of the probability 1 / (1 + exp(-z)).
    const Floats doubt = logarithm(all(1) + decay(hn::Abs(z))) + clamp(hn::Neg(z), 0, kMostOdds);
    store(load(samples.present[y] + x) * decay(all(tuning::kSharpness) * doubt), out + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void weigh_samples(Context& context, const Samples& samples, const Evidence& evidence,
                   const Plane<float>& agreement, const Models& models, const Odds& odds,
                   Plane<float>& weights) {
  const auto row = GEOFLOW_DISPATCH(context.instruction_set, weight_row);
  for_each_row(context, samples.grid.height,
               [&](int y) { row(samples, evidence, agreement[y], models, odds, y, weights[y]); });
}

}  // namespace geoflow
#endif
