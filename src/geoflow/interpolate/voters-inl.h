// How the vote compares cells with frame 2. Compiled once per instruction set.

#if defined(GEOFLOW_INTERPOLATE_VOTERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_INTERPOLATE_VOTERS_INL_H
#undef GEOFLOW_INTERPOLATE_VOTERS_INL_H
#else
#define GEOFLOW_INTERPOLATE_VOTERS_INL_H
#endif

#include "geoflow/interpolate/cells-inl.h"
#include "geoflow/interpolate/voters.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

/// log2(x + floor), to within 0.09, less about `middle`. It puts a cue near 0.
HWY_INLINE Floats octaves(Floats x, float floor, float middle) {
  return hn::MulAdd(hn::ConvertTo(kFloats, hn::BitCast(kInts, x + all(floor))), all(0x1p-23F),
                    all(-127 - middle));
}

/// The sum of the absolute differences of the four bytes in each lane.
HWY_INLINE Floats byte_distance(Ints a, Ints b) {
#if HWY_TARGET == HWY_SCALAR
  int sum = 0;
  for (int shift = 0; shift < 32; shift += 8) {
    sum += std::abs((hn::GetLane(a) >> shift & 255) - (hn::GetLane(b) >> shift & 255));
  }
  return all(static_cast<float>(sum));
#else
  const hn::Repartition<uint8_t, IntTag> bytes;
  const auto x = hn::BitCast(bytes, a);
  const auto y = hn::BitCast(bytes, b);
  const Ints each = hn::BitCast(kInts, hn::Or(hn::SaturatedSub(x, y), hn::SaturatedSub(y, x)));
  const Ints even = all_ints(0x00FF00FF);
  const Ints pairs = hn::And(each, even) + hn::And(hn::ShiftRight<8>(each), even);
  return hn::ConvertTo(kFloats, hn::And(pairs + hn::ShiftRight<16>(pairs), all_ints(0xFFFF)));
#endif
}

/// Where in Voters::targets the cells from (x, y) on land under the whole motion (u, v).
struct Landing {
  HWY_INLINE Landing(const Appearance& plane, int x, int y, Floats u, Floats v) {
    const Floats column = hn::MulAdd(u, all(0.5F), all(2) * count_from(x));
    const Floats row = hn::MulAdd(v, all(0.5F), all(2 * static_cast<float>(y)));
    inside = lies_within(column + all(0.75F), row + all(0.75F), plane.width(), plane.height());
    index = hn::NearestInt(clamp(row, 0, static_cast<float>(plane.height() - 1))) *
                all_ints(static_cast<int>(plane.stride())) +
            hn::NearestInt(clamp(column, 0, static_cast<float>(plane.width() - 1)));
  }

  /// The cue for a distance to the target. Outside the frame it is that of a poor fit.
  HWY_INLINE Floats misfit(Floats distance) const {
    return hn::IfThenElse(inside, octaves(distance, 2, 3), all(1));
  }

  Mask inside;
  Ints index;
};

HWY_INLINE Ints without_highest_byte(Ints bytes) {
  return hn::And(bytes, all_ints(0xFFFFFF));
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
