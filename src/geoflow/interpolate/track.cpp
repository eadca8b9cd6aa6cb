#include "geoflow/interpolate/track.h"

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/track.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/cells-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

constexpr int kSide = 4;  ///< Of a patch, in half-size pixels.
constexpr int kArea = kSide * kSide;

/// Values at each pixel of a patch, less their mean. The lanes are neighbouring cells.
struct Values {
  HWY_INLINE void centre() {
    Floats sum = all(0);
    for (const Floats& value : at) sum += value;
    for (Floats& value : at) value = hn::NegMulAdd(sum, all(1.0F / kArea), value);
    mean = sum * all(HalfFrame::kUnit / kArea);
  }

  Floats at[kArea];
  Floats mean;  ///< In levels.
};

/// In levels^2.
HWY_INLINE Floats covariance(const Values& a, const Values& b) {
  Floats sums[] = {all(0), all(0)};
  for (int i = 0; i < kArea; ++i) sums[i % 2] = hn::MulAdd(a.at[i], b.at[i], sums[i % 2]);
  return (sums[0] + sums[1]) * all(HalfFrame::kUnit * HalfFrame::kUnit / kArea);
}

/// Frame 1 around the cells from (x, y) on.
struct Patch {
  HWY_NOINLINE Patch(const Plane<uint16_t>& image, int x, int y) {
    Floats around[kSide + 2][kSide + 2];
    for (int j = 0; j < kSide + 2; ++j) {
      for (int i = 0; i < kSide + 2; i += 2) {
        const Ints pairs = load_pairs(image[2 * y - 2 + j] + 2 * x - 2 + i);
        around[j][i] = first_of(pairs);
        around[j][i + 1] = second_of(pairs);
      }
    }
    for (int j = 0; j < kSide; ++j) {
      for (int i = 0; i < kSide; ++i) {
        luminance.at[j * kSide + i] = around[j + 1][i + 1];
        dx.at[j * kSide + i] = (around[j + 1][i + 2] - around[j + 1][i]) * all(0.25F);
        dy.at[j * kSide + i] = (around[j + 2][i + 1] - around[j][i + 1]) * all(0.25F);
      }
    }
    luminance.centre();
    dx.centre();
    dy.centre();
    variance = covariance(luminance, luminance);
    xx = covariance(dx, dx);
    xy = covariance(dx, dy);
    yy = covariance(dy, dy);
  }

  Values luminance, dx, dy;  ///< The gradient is per full-size pixel.
  Floats variance, xx, xy, yy;
};

struct Step {
  Mask seen;  ///< Whether the cell's centre lands in frame 2.
  Floats du, dv;
  Floats mismatch;  ///< As predicted for after the step.
  Floats shade;
};

HWY_NOINLINE Step step_towards(const Patch& patch, const Plane<uint16_t>& image, const Warp& warp,
                               int x, int y) {
  const Floats to_x = all(2) * count_from(x) + all(0.5F) * (all(1) + warp.u);
  const Floats to_y = all(2 * static_cast<float>(y)) + all(0.5F) * (all(1) + warp.v);
  Place places[kArea];
  for (int j = 0; j < kSide; ++j) {
    for (int i = 0; i < kSide; ++i) {
      const Floats right = all(static_cast<float>(i) - (kSide - 1) / 2.0F);
      const Floats down = all(static_cast<float>(j) - (kSide - 1) / 2.0F);
      places[j * kSide + i].set(image, to_x + (all(1) + warp.ux) * right + warp.uy * down,
                                to_y + warp.vx * right + (all(1) + warp.vy) * down);
    }
  }
  Values target;
  for (int i = 0; i < kArea; ++i) target.at[i] = bilinear(image, places[i]);
  target.centre();
  Values difference;
  for (int i = 0; i < kArea; ++i) difference.at[i] = patch.luminance.at[i] - target.at[i];
  const Floats error = covariance(difference, difference);
  const Floats along_x = covariance(difference, patch.dx);
  const Floats along_y = covariance(difference, patch.dy);

  // The worse the patches agree, the more the step is damped. The rest keeps the matrix regular.
  const Floats damping =
      all(tuning::kStepDamping) * error + all(1e-4F) * (patch.xx + patch.yy) + all(3e-3F);
  const Floats scale = inverse((patch.xx + damping) * (patch.yy + damping) - square(patch.xy));
  const Floats du = ((patch.yy + damping) * along_x - patch.xy * along_y) * scale;
  const Floats dv = ((patch.xx + damping) * along_y - patch.xy * along_x) * scale;

  const Floats noise = all(tuning::kNoiseLevels * tuning::kNoiseLevels);
  const Floats remaining =
      hn::Max(error - du * along_x - dv * along_y, all(0)) + all(0.25F) * noise;
  const Floats mismatch =
      hn::Sqrt(remaining / (patch.variance + covariance(target, target) + noise));
  return {lies_within(to_x, to_y, image.width(), image.height()), du, dv,
          mismatch + all(tuning::kLeastMismatch), hn::Abs(target.mean - patch.luminance.mean)};
}

HWY_INLINE Mask has_sample(const Samples& samples, int x, int y) {
  return load(samples.present[y] + x) > all(0);
}

void texture_row(const HalfFrame& frame1, const Samples& samples, int y, Evidence& evidence) {
  for (int x = 0; x < samples.grid.width; x += kLanes) {
    if (hn::AllFalse(kFloats, has_sample(samples, x, y))) continue;
    const Patch patch(frame1.luminance, x, y);
    const Floats gap = hn::Sqrt(square(patch.xx - patch.yy) + square(patch.xy + patch.xy));
    store(hn::Max(all(0.5F) * (patch.xx + patch.yy - gap), all(0)), evidence.corner[y] + x);
    store(patch.variance, evidence.contrast[y] + x);
  }
}

void sample_row(const HalfFrame& frame1, const HalfFrame& frame2, const Models& models,
                float longest_step, int y, Samples& samples, Evidence& evidence) {
  for (int x = 0; x < samples.grid.width; x += kLanes) {
    const Mask present = has_sample(samples, x, y);
    if (hn::AllFalse(kFloats, present)) continue;
    const Floats u = load(samples.u[y] + x);
    const Floats v = load(samples.v[y] + x);
    const Floats dx = load(samples.dx[y] + x);
    const Floats dy = load(samples.dy[y] + x);
    Warp warp = model_warp(models, samples.reference, x, y);
    warp.u += u - load(models.u[y] + x) - load(models.ux[y] + x) * dx - load(models.uy[y] + x) * dy;
    warp.v += v - load(models.v[y] + x) - load(models.vx[y] + x) * dx - load(models.vy[y] + x) * dy;
    const Step step = step_towards(Patch(frame1.luminance, x, y), frame2.luminance, warp, x, y);
    const Mask moves = hn::And(present, step.seen);
    store(u + hn::IfThenElseZero(moves, clamp(step.du, -longest_step, longest_step)),
          samples.u[y] + x);
    store(v + hn::IfThenElseZero(moves, clamp(step.dv, -longest_step, longest_step)),
          samples.v[y] + x);
    store(hn::IfThenElse(step.seen, step.mismatch, all(1)), evidence.mismatch[y] + x);
    store(hn::IfThenElseZero(step.seen, step.shade), evidence.shade[y] + x);
  }
}

void rival_row(const HalfFrame& frame1, const HalfFrame& frame2, const Models& models,
               const Samples& samples, int y, Evidence& evidence) {
  for (int x = 0; x < samples.grid.width; x += kLanes) {
    const Floats apart = square(load(models.u[y] + x) - load(samples.u[y] + x)) +
                         square(load(models.v[y] + x) - load(samples.v[y] + x));
    const Mask rivals =
        hn::And(has_sample(samples, x, y), apart > all(tuning::kRivalPx * tuning::kRivalPx));
    if (hn::AllFalse(kFloats, rivals)) continue;
    const Step step = step_towards(Patch(frame1.luminance, x, y), frame2.luminance,
                                   model_warp(models, samples.reference, x, y), x, y);
    const Floats mismatch =
        hn::IfThenElse(step.seen, step.mismatch, load(evidence.mismatch[y] + x));
    store(hn::IfThenElseZero(rivals, mismatch), evidence.rival_mismatch[y] + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void measure_texture(Context& context, const HalfFrame& frame1, const Samples& samples,
                     Evidence& evidence) {
  const auto row = GEOFLOW_DISPATCH(context.instruction_set, texture_row);
  for_each_row(context, samples.grid.height, [&](int y) { row(frame1, samples, y, evidence); });
}

void track_samples(Context& context, const HalfFrame& frame1, const HalfFrame& frame2,
                   const Models& models, float longest_step, Samples& samples, Evidence& evidence) {
  const auto row = GEOFLOW_DISPATCH(context.instruction_set, sample_row);
  for_each_row(context, samples.grid.height,
               [&](int y) { row(frame1, frame2, models, longest_step, y, samples, evidence); });
}

void track_rivals(Context& context, const HalfFrame& frame1, const HalfFrame& frame2,
                  const Models& models, const Samples& samples, Evidence& evidence) {
  const auto row = GEOFLOW_DISPATCH(context.instruction_set, rival_row);
  for_each_row(context, samples.grid.height,
               [&](int y) { row(frame1, frame2, models, samples, y, evidence); });
}

}  // namespace geoflow
#endif
