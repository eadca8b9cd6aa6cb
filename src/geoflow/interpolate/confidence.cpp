#include "geoflow/interpolate/confidence.h"

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/confidence.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

HWY_INLINE Floats speed(const Samples& samples, Floats u, Floats v) {
  return hn::Sqrt(square(u + all(samples.reference[0])) + square(v + all(samples.reference[1])));
}

void agreement_row(const Samples& samples, int y, float* out) {
  for (int x = 0; x < samples.grid.width; x += kLanes) {
    const Floats u = load(samples.u[y] + x);
    const Floats v = load(samples.v[y] + x);
    const Floats tolerance =
        square(all(tuning::kAgreePx) + all(tuning::kAgreeShare) * speed(samples, u, v));
    Floats sum = all(0);
    for (const int row : {y - 2, y, y + 2}) {
      for (const int column : {x - 2, x, x + 2}) {
        if (row == y && column == x) continue;
        const Floats apart =
            square(load(samples.u[row] + column) - u) + square(load(samples.v[row] + column) - v);
        sum += load(samples.present[row] + column) *
               (tolerance / (tolerance + apart) - all(tuning::kCrowdOdds));
      }
    }
    store(sum * all(1.0F / 8), out + x);
  }
}

void weight_row(const Samples& samples, const Evidence& evidence, const float* agreement,
                const Models& models, const Odds& odds, int y, float* out) {
  for (int x = 0; x < samples.grid.width; x += kLanes) {
    const auto at = [&](const Plane<float>& plane) HWY_ATTR { return load(plane[y] + x); };
    Floats z = all(odds.bias - 10) + all(odds.agreement) * load(agreement + x);
    z += all(tuning::kCornerOdds) * logarithm(at(evidence.corner) + all(1e-4F));
    z -= all(tuning::kContrastOdds) * logarithm(at(evidence.contrast) + all(0.1F));
    z -= all(tuning::kMismatchOdds) * logarithm(hn::Sqrt(at(evidence.mismatch)) + all(0.05F));
    z -= all(tuning::kChromaOdds) * logarithm(at(evidence.chroma) + all(1));
    if (odds.residual > 0) {
      const Floats u =
          at(models.u) + at(models.ux) * at(samples.dx) + at(models.uy) * at(samples.dy);
      const Floats v =
          at(models.v) + at(models.vx) * at(samples.dx) + at(models.vy) * at(samples.dy);
      const Floats residual = square(u - at(samples.u)) + square(v - at(samples.v));
      const Floats expected = speed(samples, u, v);
      const Floats differs = residual / (residual + all(9));
      z -= all(odds.residual) *
           logarithm(all(1) + residual / square(all(tuning::kResidualPx) +
                                                all(tuning::kResidualShare) * expected));
      z -= all(odds.support) * clamp(logarithm(at(models.support) + all(1e-9F)), -3, 9) *
           (differs - all(0.5F));
      z += all(odds.mass) * logarithm(at(models.mass) + all(0.05F));
      z -= all(tuning::kSlower) * differs *
           logarithm((all(2) + expected) / (all(2) + speed(samples, at(samples.u), at(samples.v))));
      const Floats to_x = all(4) * count_from(x) + all(1.5F + samples.reference[0]) + u;
      const Floats to_y = all(cell_centre(y) + samples.reference[1]) + v;
      const Mask inside = hn::And(clamp(to_x, 0, 4.0F * samples.grid.width) == to_x,
                                  clamp(to_y, 0, 4.0F * samples.grid.height) == to_y);
      z -= hn::IfThenZeroElse(inside, all(tuning::kLeaves) * differs);
    }
    z = clamp(z, -10, 10);
    const Floats doubt = logarithm(all(1) + decay(z + all(10)) * all(22026.47F));
    store(at(samples.present) * decay(all(tuning::kSharpness) * hn::Max(doubt, all(0))), out + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Plane<float> neighbour_agreement(Context& context, const Samples& samples) {
  Plane<float> agreement = cell_plane(context, samples.grid);
  const auto row = GEOFLOW_DISPATCH(context.instruction_set, agreement_row);
  for_each_row(context, samples.grid.height, [&](int y) { row(samples, y, agreement[y]); });
  return agreement;
}

void weigh_samples(Context& context, const Samples& samples, const Evidence& evidence,
                   const Plane<float>& agreement, const Models& models, const Odds& odds,
                   Plane<float>& weights) {
  const auto row = GEOFLOW_DISPATCH(context.instruction_set, weight_row);
  for_each_row(context, samples.grid.height,
               [&](int y) { row(samples, evidence, agreement[y], models, odds, y, weights[y]); });
}

}  // namespace geoflow
#endif
