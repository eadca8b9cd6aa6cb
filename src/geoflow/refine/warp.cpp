#include "geoflow/refine/warp.h"

#include "geoflow/core/simd.h"
#include "geoflow/refine/luminance.h"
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
    return hn::NegMulAdd(after, d, hn::NegMulAdd(before, a, hn::MulAdd(far, c, near * b)));
  }

  Floats before, near, far, after;  ///< The outer two count negatively.
};

HWY_INLINE Floats sample(const Plane<uint16_t>& image, Floats x, Floats y) {
  const Place place(image, x, y);
  const Spline across(place.right);
  const Spline down(place.down);
  const Ints index = place.index;
  Floats rows[4];
  // Where all lanes move by the same whole pixels, plain loads do the work of the gathers.
  const int first = hn::GetLane(index);
  if (hn::AllTrue(kInts, index == all_ints(first) + hn::ShiftLeft<1>(hn::Iota(kInts, 0)))) {
    for (int j = 0; j < 4; ++j) {
      const Ints left = load_pairs(image[j - 1] + first - 1);
      const Ints right = load_pairs(image[j - 1] + first + 1);
      rows[j] = across(first_of(left), second_of(left), first_of(right), second_of(right));
    }
  } else {
    for (int j = 0; j < 4; ++j) {
      Ints left, right;
      gather_fours(image[j - 1] - 1, index, left, right);
      rows[j] = across(first_of(left), second_of(left), first_of(right), second_of(right));
    }
  }
  return down(rows[0], rows[1], rows[2], rows[3]);
}

void split_flow(const float* flow, int width, SplitRows::Row out) {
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

void warp(const Plane<uint16_t>& frame1, const Plane<uint16_t>& frame2, const float* flow, int y,
          SplitRows::Row out) {
  split_flow(flow, frame1.width(), out);
  for (int i = 0, end = SplitRows::half_width(frame1.width()); i < end; i += kLanes) {
    const Ints pairs = load_pairs(frame1[y] + 2 * i);
    for (int parity = 0; parity < 2; ++parity) {
      const Floats x = hn::MulAdd(count_from(i), all(2), all(static_cast<float>(parity)));
      const Floats here = (parity == 0 ? first_of(pairs) : second_of(pairs)) * all(kLuminanceUnit);
      const Floats there = sample(frame2, x + load(out(warped::kU, parity) + i),
                                  all(static_cast<float>(y)) + load(out(warped::kV, parity) + i));
      const Floats difference = hn::MulSub(there, all(kLuminanceUnit), here);
      store(hn::MulAdd(difference, all(0.5F), here), out(warped::kMean, parity) + i);
      store(difference, out(warped::kDifference, parity) + i);
    }
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void warp_row(InstructionSet set, const Plane<uint16_t>& frame1, const Plane<uint16_t>& frame2,
              const float* flow, int y, SplitRows::Row out) {
  GEOFLOW_DISPATCH(set, warp)(frame1, frame2, flow, y, out);
}

}  // namespace geoflow
#endif
