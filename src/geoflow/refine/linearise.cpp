#include "geoflow/refine/linearise.h"

#include "geoflow/core/simd.h"
#include "geoflow/refine/smoothness.h"
#include "geoflow/refine/tuning.h"
#include "geoflow/refine/warp.h"
#define HWY_TARGET_INCLUDE "geoflow/refine/linearise.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/fixed_point-inl.h"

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
  const Floats beyond_jump =
      hn::MulAdd(squared_gradient, all(1 / (tuning::kFlowJump * tuning::kFlowJump)), all(1));
  return hn::ApproximateReciprocalSqrt(
      hn::MulAdd(squared_gradient, beyond_jump, all(tuning::kFlowKnee * tuning::kFlowKnee)));
}

template <int kParity>
void link_half(const Plane<uint16_t>& stiffness, const WarpedWindow window, float smoothness, int y,
               FloatRow out) {
  const Floats scale = all(smoothness * kStiffnessUnit * kStiffnessUnit);
  for (int i = 0, end = half_width(stiffness.width()); i < end; i += kLanes) {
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
    store(here * second_of(pairs) * link_weight(right), out(links::kRight, kParity) + i);
    store(here * below * link_weight(down), out(links::kDown, kParity) + i);
  }
}

/// Half the range of an update, which over-relaxation nearly doubles.
constexpr float kLongestOffsetPx = 0x1p14F * equations::kUnitPx;

/// x * du + y * dv + z
struct Residual {
  Floats x, y, z;
};

/// Normal equations in (du, dv).
struct Normal {
  /// Of a residual, measured in pixels along its (x, y).
  static HWY_INLINE Normal of(const Residual& residual, float flat) {
    const auto [x, y, z] = residual;
    const Floats scale = hn::ApproximateReciprocal(hn::MulAdd(x, x, hn::MulAdd(y, y, all(flat))));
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

/// Derivatives are taken along the axes of frame 1, and the update moves along those of frame 2.
template <int kParity>
HWY_INLINE Residual turned(const Stencil<kParity>& at, Floats x, Floats y, Floats z) {
  return {hn::MulAdd(x, at.slope(FlowSlopes::kXu), y * at.slope(FlowSlopes::kYu)),
          hn::MulAdd(x, at.slope(FlowSlopes::kXv), y * at.slope(FlowSlopes::kYv)), z};
}

/// What the frames say about a vector of pixels.
struct Constancy {
  Residual along_x, along_y;  ///< Of the gradient.
  Floats validity;            ///< From 0 to 1.
};

template <int kParity>
HWY_INLINE Constancy constancy(const Stencil<kParity>& at, cv::Size size, int y) {
  using warped::kDifference;
  using warped::kMean;
  // Each derivative is a central difference, so a second one reaches two pixels.
  constexpr int kReach = 2;
  const auto second = [&](int dx, int dy) HWY_ATTR {
    return all(0.25F) * (at(kMean, 2 * dx, 2 * dy) + at(kMean, -2 * dx, -2 * dy)) -
           all(0.5F) * at(kMean, 0, 0);
  };
  const Floats xy =
      all(0.25F) * (at(kMean, 1, 1) - at(kMean, -1, 1) + (at(kMean, -1, -1) - at(kMean, 1, -1)));
  const auto first = [&](warped::Field field, int dx, int dy)
                         HWY_ATTR { return all(0.5F) * (at(field, dx, dy) - at(field, -dx, -dy)); };
  const Residual image = turned(at, first(kMean, 1, 0), first(kMean, 0, 1), all(0));
  // A difference of the warped frame is taken at two neighbours' targets, but the equations move
  // the pixel's own. So it is corrected for how their flow differs from the pixel's. Without that a
  // rough flow is never pulled back, and under weak smoothness more warps diverge.
  Floats rough = all(0);
  const auto along = [&](Floats by_x, Floats by_y, int dx, int dy) HWY_ATTR {
    Residual residual = turned(at, by_x, by_y, first(kDifference, dx, dy));
    const auto correct = [&](warped::Field f, Floats gradient, Floats curvature) HWY_ATTR {
      const Floats slope = first(f, dx, dy) - (dx != 0 ? at.slope_x(f) : at.slope_y(f));
      const Floats bend = hn::MulSub(at(f, dx, dy) + at(f, -dx, -dy), all(0.5F), at(f, 0, 0));
      rough += square(slope) + square(bend);
      residual.z = hn::NegMulAdd(gradient, slope, hn::NegMulAdd(curvature, bend, residual.z));
    };
    correct(warped::kU, image.x, residual.x);
    correct(warped::kV, image.y, residual.y);
    return residual;
  };

  // The data term needs its whole stencil in frame 1, and its target in frame 2.
  const Floats x = hn::MulAdd(count_from(at.i), all(2), all(kParity));
  const Floats row = all(static_cast<float>(y));
  const Mask valid = hn::And(
      lies_within(x - all(kReach), row - all(kReach), size.width - 2 * kReach,
                  size.height - 2 * kReach),
      lies_within(x + at(warped::kU, 0, 0), row + at(warped::kV, 0, 0), size.width, size.height));
  const Residual along_x = along(second(1, 0), xy, 1, 0), along_y = along(xy, second(0, 1), 0, 1);
  // That correction is linear, so it fails across a motion boundary.
  const Floats smooth = hn::ApproximateReciprocal(
      hn::MulAdd(rough, all(1 / (tuning::kRoughPx * tuning::kRoughPx)), all(1)));
  return {along_x, along_y, hn::IfThenElseZero(valid, load(at.window.trust + at.i) * smooth)};
}

template <int kParity>
HWY_INLINE Normal brightness_term(const Stencil<kParity>& at, float flat) {
  const Floats x = all(0.5F) * (at(warped::kMean, 1, 0) - at(warped::kMean, -1, 0));
  const Floats y = all(0.5F) * (at(warped::kMean, 0, 1) - at(warped::kMean, 0, -1));
  return Normal::of(turned(at, x, y, at(warped::kDifference, 0, 0)), flat);
}

struct Links {
  Floats left, right, up, down;
};

template <int kParity>
HWY_INLINE Links links_at(FloatRow above, FloatRow own, int i) {
  return {load(own(links::kRight, 1 - kParity) + i + kParity - 1),
          load(own(links::kRight, kParity) + i), load(above(links::kDown, kParity) + i),
          load(own(links::kDown, kParity) + i)};
}

/// A pixel's own part of the system: the matrix, and the right-hand side for a zero update.
struct Balance {
  Floats uu, uv, vv;
  Floats diagonal;  ///< The part of uu and vv that is not the data's.
  Floats per_determinant;
  Floats rhs_u, rhs_v;
};

template <int kParity>
HWY_INLINE void balance(const Stencil<kParity>& at, const Normal& data, const Links& to,
                        Balance& out) {
  const auto rhs = [&](warped::Field f, Floats of_data) HWY_ATTR {
    const Floats here = at(f, 0, 0);
    const Floats right = here + at.slope_x(f), left = here - at.slope_x(f);
    const Floats down = here + at.slope_y(f), up = here - at.slope_y(f);
    return hn::MulAdd(to.right, at(f, 1, 0) - right, to.left * (at(f, -1, 0) - left)) +
           hn::MulAdd(to.down, at(f, 0, 1) - down, hn::MulSub(to.up, at(f, 0, -1) - up, of_data));
  };
  const Floats diagonal =
      (to.right + to.left) + (to.down + to.up) +
      hn::MulAdd(data.xx + data.yy, all(tuning::kDataDamping), all(tuning::kDamping));
  const Floats uu = data.xx + diagonal;
  const Floats vv = data.yy + diagonal;
  out.uu = uu;
  out.uv = hn::Neg(data.xy);
  out.vv = vv;
  out.diagonal = diagonal;
  out.per_determinant = inverse(uu * vv - square(data.xy));
  out.rhs_u = rhs(warped::kU, data.xz);
  out.rhs_v = rhs(warped::kV, data.yz);
}

HWY_INLINE void write_equations(const Balance& b, const Links& to, EquationRow out, int parity,
                                int i) {
  const auto put = [&](equations::Field field, Floats value, Floats scale)
                       HWY_ATTR { store_rounded(value, scale, out(field, parity) + i); };
  const auto put_offset = [&](equations::Field field, Floats numerator) HWY_ATTR {
    put(field, clamp(numerator * b.per_determinant, -kLongestOffsetPx, kLongestOffsetPx),
        all(1 / equations::kUnitPx));
  };
  put_offset(equations::kOffsetU, b.vv * b.rhs_u + b.uv * b.rhs_v);
  put_offset(equations::kOffsetV, b.uu * b.rhs_v + b.uv * b.rhs_u);
  const Floats per_link = all(1 / equations::kUnitShare) / b.diagonal;
  put(equations::kLeft, to.left, per_link);
  put(equations::kRight, to.right, per_link);
  put(equations::kUp, to.up, per_link);
  put(equations::kDown, to.down, per_link);
  const Floats per_entry = all(1 / equations::kUnitShare) * b.diagonal * b.per_determinant;
  put(equations::kYieldUU, b.vv, per_entry);
  put(equations::kYieldUV, b.uv, per_entry);
  put(equations::kYieldVV, b.uu, per_entry);
}

template <int kParity>
void linearise_half(cv::Size size, const WarpedWindow window, const Energy energy, int y,
                    FloatRow above, FloatRow own, EquationRow out) {
  const int end = half_width(size.width);
  for (int start = 0; start < end; start += kRunLanes) {
    const auto for_each_vector = [&](const auto& work) HWY_ATTR {
      for (int i = start, k = 0; i < std::min(start + kRunLanes, end); i += kLanes, ++k) {
        work(Stencil<kParity>{window, i}, k);
      }
    };
    Constancy seen[kRunVectors];
    for_each_vector([&](const auto& at, int k) HWY_ATTR { seen[k] = constancy(at, size, y); });
    Normal data[kRunVectors];
    for_each_vector([&](const auto& /*at*/, int k) HWY_ATTR {
      data[k] =
          (Normal::of(seen[k].along_x, energy.flat) + Normal::of(seen[k].along_y, energy.flat))
              .robust(seen[k].validity * all(energy.gradient_constancy));
    });
    if (energy.brightness_constancy != 0) {
      for_each_vector([&](const auto& at, int k) HWY_ATTR {
        data[k] = data[k] + brightness_term(at, energy.flat)
                                .robust(seen[k].validity * all(energy.brightness_constancy));
      });
    }
    Balance balances[kRunVectors];
    for_each_vector([&](const auto& at, int k) HWY_ATTR {
      balance(at, data[k], links_at<kParity>(above, own, at.i), balances[k]);
    });
    for_each_vector([&](const auto& at, int k) HWY_ATTR {
      write_equations(balances[k], links_at<kParity>(above, own, at.i), out, kParity, at.i);
    });
  }
  for (const int field : {equations::kDu, equations::kDv}) {
    std::fill_n(out(field, kParity), end, 0);
  }
}

void link(const Plane<uint16_t>& stiffness, const WarpedWindow& window, float smoothness, int y,
          FloatRow out) {
  link_half<0>(stiffness, window, smoothness, y, out);
  link_half<1>(stiffness, window, smoothness, y, out);
}

void linearise(cv::Size size, const WarpedWindow& window, const Energy& energy, int y,
               FloatRow above, FloatRow own, EquationRow out) {
  linearise_half<0>(size, window, energy, y, above, own, out);
  linearise_half<1>(size, window, energy, y, above, own, out);
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void link_row(InstructionSet set, const Plane<uint16_t>& stiffness, const WarpedWindow& window,
              float smoothness, int y, FloatRow out) {
  GEOFLOW_DISPATCH(set, link)(stiffness, window, smoothness, y, out);
}

void linearise_row(InstructionSet set, cv::Size size, const WarpedWindow& window,
                   const Energy& energy, int y, FloatRow above, FloatRow own, EquationRow out) {
  GEOFLOW_DISPATCH(set, linearise)(size, window, energy, y, above, own, out);
}

}  // namespace geoflow
#endif
