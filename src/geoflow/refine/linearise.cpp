#include "geoflow/refine/linearise.h"

#include "geoflow/core/simd.h"
#include "geoflow/refine/smoothness.h"
#include "geoflow/refine/tuning.h"
#include "geoflow/refine/warp.h"
#define HWY_TARGET_INCLUDE "geoflow/refine/linearise.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// Reads a field of the window at offsets from a vector of pixels of one parity.
template <int kParity>
struct Stencil {
  HWY_INLINE Floats operator()(warped::Field field, int dx, int dy) const {
    return load(window[dy](field, (kParity + dx) & 1) + i + ((kParity + dx) >> 1));
  }

  HWY_INLINE Floats slope(int field) const { return load(window.slopes[field] + i); }
  /// The slopes that smoothness expects of kU or kV.
  HWY_INLINE Floats slope_x(warped::Field f) const { return slope(FlowSlopes::kUx + int{f}); }
  HWY_INLINE Floats slope_y(warped::Field f) const { return slope(FlowSlopes::kUy + int{f}); }

  const WarpedWindow& window;
  int i;
};

/// The derivative of the robust penalty, which weighs a link whose flow gradient is as given.
HWY_INLINE Floats link_weight(Floats squared_gradient) {
  return hn::ApproximateReciprocalSqrt(squared_gradient +
                                       all(tuning::kFlowKnee * tuning::kFlowKnee));
}

template <int kParity>
void link_half(const Plane<uint16_t>& stiffness, const WarpedWindow window, float smoothness, int y,
               SplitRows::Row out) {
  const Floats scale = all(smoothness * kStiffnessUnit * kStiffnessUnit);
  for (int i = 0, end = SplitRows::half_width(stiffness.width()); i < end; i += kLanes) {
    const Stencil<kParity> at{window, i};
    Floats right = all(0);
    Floats down = all(0);
    HWY_UNROLL(2)
    for (const warped::Field f : {warped::kU, warped::kV}) {
      // The gradient at the middle of each link.
      const Floats diagonal = at(f, 1, 1);
      const Floats along_right = at(f, 1, 0) - at(f, 0, 0);
      const Floats along_down = at(f, 0, 1) - at(f, 0, 0);
      const Floats across_right =
          all(0.25F) * (at(f, 0, 1) - at(f, 0, -1) + (diagonal - at(f, 1, -1)));
      const Floats across_down =
          all(0.25F) * (at(f, 1, 0) - at(f, -1, 0) + (diagonal - at(f, -1, 1)));
      right += square(along_right - at.slope_x(f)) + square(across_right - at.slope_y(f));
      down += square(along_down - at.slope_y(f)) + square(across_down - at.slope_x(f));
    }
    const Ints pairs = load_pairs(stiffness[y] + 2 * i + kParity);
    const Floats here = first_of(pairs) * scale;
    const Floats below = first_of(load_pairs(stiffness[y + 1] + 2 * i + kParity));
    store(here * second_of(pairs) * link_weight(right), out(equations::kRight, kParity) + i);
    store(here * below * link_weight(down), out(equations::kDown, kParity) + i);
    store(all(0), out(equations::kDu, kParity) + i);
    store(all(0), out(equations::kDv, kParity) + i);
  }
}

/// Normal equations in (du, dv).
struct Normal {
  /// Of the residual x * du + y * dv + z, measured in pixels along (x, y).
  static HWY_INLINE Normal of(Floats x, Floats y, Floats z) {
    const Floats scale =
        hn::ApproximateReciprocal(hn::MulAdd(x, x, hn::MulAdd(y, y, all(tuning::kFlatImage))));
    return {scale * x * x, scale * x * y, scale * y * y,
            scale * x * z, scale * y * z, scale * z * z};
  }
  HWY_INLINE Normal operator+(const Normal& other) const {
    return {xx + other.xx, xy + other.xy, yy + other.yy,
            xz + other.xz, yz + other.yz, zz + other.zz};
  }
  /// Times `weight` and the derivative of the robust penalty.
  HWY_INLINE Normal robust(Floats weight) const {
    const Floats scale =
        weight * hn::ApproximateReciprocalSqrt(zz + all(tuning::kDataKneePx * tuning::kDataKneePx));
    return {scale * xx, scale * xy, scale * yy, scale * xz, scale * yz, zz};
  }

  Floats xx, xy, yy, xz, yz, zz;
};

template <int kParity>
HWY_INLINE Normal data_term(const Stencil<kParity>& at, const Energy& energy, Mask valid) {
  using warped::kDifference;
  using warped::kMean;
  // Each derivative is a central difference, so a second one reaches two pixels.
  const auto second = [&](int dx, int dy) HWY_ATTR {
    return all(0.25F) * (at(kMean, 2 * dx, 2 * dy) + at(kMean, -2 * dx, -2 * dy)) -
           all(0.5F) * at(kMean, 0, 0);
  };
  const Floats xx = second(1, 0);
  const Floats yy = second(0, 1);
  const Floats xy =
      all(0.25F) * (at(kMean, 1, 1) - at(kMean, -1, 1) + (at(kMean, -1, -1) - at(kMean, 1, -1)));
  const Floats xz = all(0.5F) * (at(kDifference, 1, 0) - at(kDifference, -1, 0));
  const Floats yz = all(0.5F) * (at(kDifference, 0, 1) - at(kDifference, 0, -1));
  // Derivatives are taken along the axes of frame 1, and the update moves along those of frame 2.
  const auto residual = [&](Floats x, Floats y, Floats z) HWY_ATTR {
    return Normal::of(hn::MulAdd(x, at.slope(FlowSlopes::kXu), y * at.slope(FlowSlopes::kYu)),
                      hn::MulAdd(x, at.slope(FlowSlopes::kXv), y * at.slope(FlowSlopes::kYv)), z);
  };
  const Normal gradient = (residual(xx, xy, xz) + residual(xy, yy, yz))
                              .robust(hn::IfThenElseZero(valid, all(energy.gradient_constancy)));
  if (energy.brightness_constancy == 0) return gradient;
  const Floats x = all(0.5F) * (at(kMean, 1, 0) - at(kMean, -1, 0));
  const Floats y = all(0.5F) * (at(kMean, 0, 1) - at(kMean, 0, -1));
  return gradient + residual(x, y, at(kDifference, 0, 0))
                        .robust(hn::IfThenElseZero(valid, all(energy.brightness_constancy)));
}

template <int kParity>
void linearise_half(cv::Size size, const WarpedWindow window, const Energy energy, int y,
                    SplitRows::Row above, SplitRows::Row out) {
  // The data term needs its whole stencil in frame 1, and its target in frame 2.
  constexpr int kReach = 2;
  const Floats row = all(static_cast<float>(y));
  for (int i = 0, end = SplitRows::half_width(size.width); i < end; i += kLanes) {
    const Stencil<kParity> at{window, i};
    const Floats x = hn::MulAdd(count_from(i), all(2), all(kParity));
    const Mask valid = hn::And(
        lies_within(x - all(kReach), row - all(kReach), size.width - 2 * kReach,
                    size.height - 2 * kReach),
        lies_within(x + at(warped::kU, 0, 0), row + at(warped::kV, 0, 0), size.width, size.height));
    const Normal data = data_term(at, energy, valid);

    const Floats right = load(out(equations::kRight, kParity) + i);
    const Floats left = load(out(equations::kRight, 1 - kParity) + i + kParity - 1);
    const Floats down = load(out(equations::kDown, kParity) + i);
    const Floats up = load(above(equations::kDown, kParity) + i);
    const auto pull = [&](warped::Field f) HWY_ATTR {
      const Floats own = at(f, 0, 0);
      return right * (at(f, 1, 0) - own) + left * (at(f, -1, 0) - own) +
             down * (at(f, 0, 1) - own) + up * (at(f, 0, -1) - own) +
             (left - right) * at.slope_x(f) + (up - down) * at.slope_y(f);
    };
    store(pull(warped::kU) - data.xz, out(equations::kRhsU, kParity) + i);
    store(pull(warped::kV) - data.yz, out(equations::kRhsV, kParity) + i);

    const Floats diagonal =
        right + left + down + up +
        hn::MulAdd(data.xx + data.yy, all(tuning::kDamping), all(tuning::kDamping));
    const Floats uu = data.xx + diagonal;
    const Floats vv = data.yy + diagonal;
    const Floats scale = inverse(uu * vv - square(data.xy));
    store(vv * scale, out(equations::kInverseUU, kParity) + i);
    store(hn::Neg(data.xy) * scale, out(equations::kInverseUV, kParity) + i);
    store(uu * scale, out(equations::kInverseVV, kParity) + i);
  }
}

void link(const Plane<uint16_t>& stiffness, const WarpedWindow& window, float smoothness, int y,
          SplitRows::Row out) {
  link_half<0>(stiffness, window, smoothness, y, out);
  link_half<1>(stiffness, window, smoothness, y, out);
}

void linearise(cv::Size size, const WarpedWindow& window, const Energy& energy, int y,
               SplitRows::Row above, SplitRows::Row out) {
  linearise_half<0>(size, window, energy, y, above, out);
  linearise_half<1>(size, window, energy, y, above, out);
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void link_row(InstructionSet set, const Plane<uint16_t>& stiffness, const WarpedWindow& window,
              float smoothness, int y, SplitRows::Row out) {
  GEOFLOW_DISPATCH(set, link)(stiffness, window, smoothness, y, out);
}

void linearise_row(InstructionSet set, cv::Size size, const WarpedWindow& window,
                   const Energy& energy, int y, SplitRows::Row above, SplitRows::Row out) {
  GEOFLOW_DISPATCH(set, linearise)(size, window, energy, y, above, out);
}

}  // namespace geoflow
#endif
