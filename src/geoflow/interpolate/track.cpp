#include "geoflow/interpolate/track.h"

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/track.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

constexpr int kSide = 4;  ///< Of a patch, in half-size pixels.
constexpr float kPerPixel = 1.0F / (kSide * kSide);

/// Bilinear luminance at half-size coordinates, which are clamped into the image.
HWY_INLINE Floats sample(const Plane<uint16_t>& image, Floats x, Floats y) {
  x = clamp(x, 0, static_cast<float>(image.width() - 1));
  y = clamp(y, 0, static_cast<float>(image.height() - 1));
  const Floats column = hn::Floor(x);
  const Floats row = hn::Floor(y);
  const Ints index = whole(row) * all_ints(static_cast<int>(image.stride())) + whole(column);
  const Ints upper = gather_pairs(image[0], index);
  const Ints lower = gather_pairs(image[1], index);
  return lerp(lerp(first_of(upper), second_of(upper), x - column),
              lerp(first_of(lower), second_of(lower), x - column), y - row);
}

/// Sums over a patch, from which its covariances follow.
struct Sums {
  Floats a, b, gx, gy;                    ///< Frame 1, frame 2, and frame 1's gradient.
  Floats aa, bb, ab, xx, xy, yy, xd, yd;  ///< Products; d is a - b.
};

void track_row(const HalfFrame& frame1, const HalfFrame& frame2, const Models& models, bool move,
               int y, Samples& samples, Evidence& evidence) {
  constexpr float kLevel = HalfFrame::kLuminanceUnit;
  for (int x = 0; x < samples.grid.width; x += kLanes) {
    const Floats present = load(samples.present[y] + x);
    if (hn::AllTrue(kFloats, present == all(0))) continue;

    // Frame 1 around the patch, less one of its own values, which keeps the squares small.
    Floats around[kSide + 2][kSide + 2];
    const Floats offset = first_of(load_pairs(frame1.luminance[2 * y] + 2 * x));
    for (int j = 0; j < kSide + 2; ++j) {
      for (int i = 0; i < kSide + 2; i += 2) {
        const Ints pairs = load_pairs(frame1.luminance[2 * y - 2 + j] + 2 * x - 2 + i);
        around[j][i] = first_of(pairs) - offset;
        around[j][i + 1] = second_of(pairs) - offset;
      }
    }

    // Where the cell's centre goes, in half-size pixels, and how the patch is stretched there.
    const Floats ux = load(models.ux[y] + x);
    const Floats uy = load(models.uy[y] + x);
    const Floats vx = load(models.vx[y] + x);
    const Floats vy = load(models.vy[y] + x);
    const Floats dx = load(samples.dx[y] + x);
    const Floats dy = load(samples.dy[y] + x);
    const Floats u = load(samples.u[y] + x);
    const Floats v = load(samples.v[y] + x);
    const Floats to_x = all(2) * count_from(x) +
                        all(0.5F) * (all(1 + samples.reference[0]) + u - ux * dx - uy * dy);
    const Floats to_y =
        all(2.0F * y) + all(0.5F) * (all(1 + samples.reference[1]) + v - vx * dx - vy * dy);

    Floats warped[kSide][kSide];
    for (int j = 0; j < kSide; ++j) {
      for (int i = 0; i < kSide; ++i) {
        const Floats right = all(i - (kSide - 1) / 2.0F);
        const Floats down = all(j - (kSide - 1) / 2.0F);
        warped[j][i] = sample(frame2.luminance, to_x + (all(1) + ux) * right + uy * down,
                              to_y + vx * right + (all(1) + vy) * down) -
                       offset;
      }
    }
    const Floats zero = all(0);
    Sums s{zero, zero, zero, zero, zero, zero, zero, zero, zero, zero, zero, zero};
    for (int j = 0; j < kSide; ++j) {
      for (int i = 0; i < kSide; ++i) {
        const Floats a = around[j + 1][i + 1];
        const Floats b = warped[j][i];
        const Floats gx = (around[j + 1][i + 2] - around[j + 1][i]) * all(0.25F);
        const Floats gy = (around[j + 2][i + 1] - around[j][i + 1]) * all(0.25F);
        s = {s.a + a,        s.b + b,        s.gx + gx,           s.gy + gy,
             s.aa + a * a,   s.bb + b * b,   s.ab + a * b,        s.xx + gx * gx,
             s.xy + gx * gy, s.yy + gy * gy, s.xd + gx * (a - b), s.yd + gy * (a - b)};
      }
    }
    const auto covariance = [](Floats product, Floats first, Floats second) HWY_ATTR {
      return (product - first * second * all(kPerPixel)) * all(kPerPixel * kLevel * kLevel);
    };
    const Floats contrast = hn::Max(covariance(s.aa, s.a, s.a), zero);
    const Floats both = contrast + hn::Max(covariance(s.bb, s.b, s.b), zero);
    const Floats difference = hn::Max(both - all(2) * covariance(s.ab, s.a, s.b), zero);
    const Floats xx = hn::Max(covariance(s.xx, s.gx, s.gx), zero);
    const Floats xy = covariance(s.xy, s.gx, s.gy);
    const Floats yy = hn::Max(covariance(s.yy, s.gy, s.gy), zero);
    const Floats corner =
        all(0.5F) * (xx + yy) - hn::Sqrt(square(all(0.5F) * (xx - yy)) + square(xy));
    store(hn::Max(corner, zero), evidence.corner[y] + x);
    store(contrast, evidence.contrast[y] + x);
    if (!move) continue;

    // One damped Gauss-Newton step. The worse the patches agree, the less it is trusted.
    const Floats xd = covariance(s.xd, s.gx, s.a - s.b);
    const Floats yd = covariance(s.yd, s.gy, s.a - s.b);
    const Floats damping =
        all(tuning::kStepDamping) * difference + all(1e-4F) * (xx + yy) + all(3e-3F);
    const Floats scale = present / ((xx + damping) * (yy + damping) - square(xy));
    const Floats du = ((yy + damping) * xd - xy * yd) * scale;
    const Floats dv = ((xx + damping) * yd - xy * xd) * scale;
    const float longest = tuning::kLongestStepPx;
    // Frame 2 says nothing about a target outside it.
    const Mask seen =
        hn::And(clamp(to_x, 0, static_cast<float>(frame2.luminance.width() - 1)) == to_x,
                clamp(to_y, 0, static_cast<float>(frame2.luminance.height() - 1)) == to_y);
    store(u + hn::IfThenElseZero(seen, clamp(du, -longest, longest)), samples.u[y] + x);
    store(v + hn::IfThenElseZero(seen, clamp(dv, -longest, longest)), samples.v[y] + x);
    const Floats noise = all(tuning::kNoiseLevels * tuning::kNoiseLevels);
    const Floats remaining = hn::Max(difference - du * xd - dv * yd, zero);
    store(hn::IfThenElse(seen, (remaining + all(0.25F) * noise) / (both + noise), all(1)),
          evidence.mismatch[y] + x);

    const Floats column =
        hn::Floor(clamp(to_x, 0, static_cast<float>(frame2.luminance.width() - 1)));
    const Floats row =
        hn::Floor(clamp(to_y + all(0.5F), 0, static_cast<float>(frame2.luminance.height() - 1)));
    const Ints index =
        whole(row) * all_ints(static_cast<int>(frame2.luminance.stride())) + whole(column);
    Floats change[3];
    for (int c = 0; c < 3; ++c) {
      const Ints there = gather_pairs(frame2.colour[c][0], index);
      const Ints here = load_pairs(frame1.colour[c][2 * y] + 2 * x);
      change[c] = first_of(there) + second_of(there) - first_of(here) - second_of(here);
    }
    store((hn::Abs(change[0] - change[2]) +
           hn::Abs(change[1] - all(0.5F) * (change[0] + change[2]))) *
              all(1.0F / 16),
          evidence.chroma[y] + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void track(Context& context, const HalfFrame& frame1, const HalfFrame& frame2, const Models& models,
           bool move, Samples& samples, Evidence& evidence) {
  const auto row = GEOFLOW_DISPATCH(context.instruction_set, track_row);
  for_each_row(context, samples.grid.height,
               [&](int y) { row(frame1, frame2, models, move, y, samples, evidence); });
}

}  // namespace geoflow
#endif
