// How the vote measures its cues. Compiled once per instruction set.

#if defined(GEOFLOW_INTERPOLATE_VOTERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_INTERPOLATE_VOTERS_INL_H
#undef GEOFLOW_INTERPOLATE_VOTERS_INL_H
#else
#define GEOFLOW_INTERPOLATE_VOTERS_INL_H
#endif

#include "geoflow/core/fixed_point-inl.h"
#include "geoflow/interpolate/cells-inl.h"
#include "geoflow/interpolate/voters.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

/// About 16 log2(1 + x / unit) for x >= 0, in byte kByte of each lane, from the bits of the float.
/// It starts again from 0 at 2^16 units.
template <int kByte = 0>
HWY_INLINE Ints octaves(Floats x, float unit) {
  constexpr int kShift = 19 - 8 * kByte;
  const Ints bits = hn::BitCast(kInts, hn::MulAdd(x, all(2 / unit), all(2)));
  const Ints byte = all_ints(static_cast<int>(0xFFU << 8 * kByte));
  if constexpr (kShift > 0) {
    return hn::And(hn::ShiftRight<kShift>(bits), byte);
  } else {
    return hn::And(hn::ShiftLeft<-kShift>(bits), byte);
  }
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
  const Shorts ones = hn::Set(kShorts, 0x0101);
  const Ints pairs = hn::BitCast(kInts, byte_products(each, ones));
  return hn::ConvertTo(kFloats, hn::ShiftRight<16>(pairs + hn::ShiftLeft<16>(pairs)));
#endif
}

/// A distance between two looks counts from about this much.
constexpr float kLookUnit = 2;

/// All bits set in the lanes where `value` is below 0 or above `last`.
HWY_INLINE Ints lies_outside(Ints value, Ints last) {
  return hn::BroadcastSignBit(hn::Or(value, last - value));
}

/// Finds where in Voters::targets a vector of cells lands.
class Aim {
 public:
  HWY_INLINE Aim(const Appearance& targets, int x, int y)
      : column_(hn::ShiftLeft<1>(hn::Iota(kInts, 0) + all_ints(x))),
        row_(all_ints(2 * y)),
        last_column_(all_ints(targets.width() - 2)),
        last_row_(all_ints(targets.height() - 2)),
        stride_(all_ints(static_cast<int>(targets.stride()))) {}

  /// The index under the whole motion (u, v). Where that leaves the frame, it is 0 and `outside`
  /// has all bits set.
  HWY_INLINE Ints operator()(Floats u, Floats v, Ints& outside) const {
    const Ints column = column_ + nearest(u, all(0.5F));
    const Ints row = row_ + nearest(v, all(0.5F));
    outside = hn::Or(lies_outside(column, last_column_), lies_outside(row, last_row_));
    return hn::AndNot(outside, row * stride_ + column);
  }

 private:
  Ints column_, row_, last_column_, last_row_, stride_;
};

HWY_INLINE Ints without_highest_byte(Ints bytes) {
  return hn::And(bytes, all_ints(0xFFFFFF));
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
