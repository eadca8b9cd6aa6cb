#include "geoflow/refine/warp.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/refine/warp.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// The weights of the four pixels around a point that lies `t` past the second.
struct Spline {
  HWY_INLINE explicit Spline(Floats t) {
    const Floats s = all(1) - t;
    const Floats bend = t * s * all(0.5F);
    before = bend * s;
    after = bend * t;
    near = s + all(2) * before - after;
    far = t + all(2) * after - before;
  }

  HWY_INLINE Floats operator()(Floats a, Floats b, Floats c, Floats d) const {
    return hn::NegMulAdd(before, a, near * b) + hn::NegMulAdd(after, d, far * c);
  }

  Floats before, near, far, after;  ///< The outer two count negatively.
};

HWY_INLINE Floats sample(const Plane<uint16_t>& image, const Place& target) {
  const Spline across(target.right);
  const Spline down(target.down);
  Floats rows[4];
  // Where all lanes move by the same whole pixels, two loads fetch a row.
  const int first = target.pixel.first();
  if (hn::AllTrue(kInts, target.pixel.indices() ==
                             all_ints(first) + hn::ShiftLeft<1>(hn::Iota(kInts, 0)))) {
    for (int j = 0; j < 4; ++j) {
      const Ints left = load_pairs(image[j - 1] + first - 1);
      const Ints right = load_pairs(image[j - 1] + first + 1);
      rows[j] = across(first_of(left), second_of(left), first_of(right), second_of(right));
    }
  } else {
    for (int j = 0; j < 4; ++j) {
      Ints left, right;
      target.pixel(image[j - 1] - 1, left, right);
      rows[j] = across(first_of(left), second_of(left), first_of(right), second_of(right));
    }
  }
  return down(rows[0], rows[1], rows[2], rows[3]);
}

void split_flow(const float* flow, int width, FloatRow out) {
  int i = 0;
  for (; 2 * (i + kLanes) <= width; i += kLanes) {
    Floats even_u, even_v, odd_u, odd_v;
    hn::LoadInterleaved4(kFloats, flow + 4 * i, even_u, even_v, odd_u, odd_v);
    store(even_u, out(warped::kU, 0) + i);
    store(even_v, out(warped::kV, 0) + i);
    store(odd_u, out(warped::kU, 1) + i);
    store(odd_v, out(warped::kV, 1) + i);
  }
  for (const int field : {warped::kU, warped::kV}) {
    out(field, 1)[-1] = flow[field];
    for (int x = 2 * i; x <= width; ++x) {
      out(field, x % 2)[x / 2] = flow[2 * std::min(x, width - 1) + field];
    }
  }
}

void warp(const Plane<uint16_t>& frame1, const Plane<uint16_t>& frame2, ExposureTransfer exposure,
          const float* flow, int y, FloatRow out) {
  split_flow(flow, frame1.width(), out);
  const int end = half_width(frame1.width());
  for (int start = 0; start < end; start += kRunLanes) {
    const int stop = std::min(start + kRunLanes, end);
    for (int parity = 0; parity < 2; ++parity) {
      Place targets[kRunVectors];
      for (int i = start, k = 0; i < stop; i += kLanes, ++k) {
        const Floats x = hn::MulAdd(count_from(i), all(2), all(static_cast<float>(parity)));
        targets[k].set(frame2, x + load(out(warped::kU, parity) + i),
                       all(static_cast<float>(y)) + load(out(warped::kV, parity) + i));
      }
      Floats values[kRunVectors];
      for (int i = start, k = 0; i < stop; i += kLanes, ++k) values[k] = sample(frame2, targets[k]);
      for (int i = start, k = 0; i < stop; i += kLanes, ++k) {
        const Floats here = first_of(load_pairs(frame1[y] + 2 * i + parity)) * all(kLuminanceUnit);
        const Floats difference =
            hn::MulSub(values[k], all(exposure.gain * kLuminanceUnit), here - all(exposure.offset));
        store(hn::MulAdd(difference, all(0.5F), here), out(warped::kMean, parity) + i);
        store(difference, out(warped::kDifference, parity) + i);
      }
    }
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void warp_row(InstructionSet set, const Plane<uint16_t>& frame1, const Plane<uint16_t>& frame2,
              ExposureTransfer exposure, const float* flow, int y, FloatRow out) {
  GEOFLOW_DISPATCH(set, warp)(frame1, frame2, exposure, flow, y, out);
}

}  // namespace geoflow
#endif
