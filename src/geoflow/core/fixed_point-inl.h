// Arithmetic in 16-bit lanes, which hold twice the values of a vector of floats. Compiled once per
// instruction set.

#if defined(GEOFLOW_CORE_FIXED_POINT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_CORE_FIXED_POINT_INL_H
#undef GEOFLOW_CORE_FIXED_POINT_INL_H
#else
#define GEOFLOW_CORE_FIXED_POINT_INL_H
#endif

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

using ShortTag = hn::RebindToSigned<WordTag>;
using Shorts = hn::Vec<ShortTag>;
constexpr ShortTag kShorts;

HWY_INLINE Shorts load_shorts(const int16_t* from) {
  return hn::LoadU(kShorts, from);
}
HWY_INLINE void store(Shorts value, int16_t* to) {
  hn::StoreU(value, kShorts, to);
}
/// kLanes of them, widened to floats.
HWY_INLINE Floats load(const int16_t* from) {
  const hn::Rebind<int16_t, FloatTag> shorts;
  return hn::ConvertTo(kFloats, hn::PromoteTo(kInts, hn::LoadU(shorts, from)));
}

/// Stores nearest(a, b), limited to 16 bits.
HWY_INLINE void store_rounded(Floats a, Floats b, int16_t* to) {
  const hn::Rebind<int16_t, FloatTag> shorts;
  hn::StoreU(hn::DemoteTo(shorts, nearest(a, b)), shorts, to);
}

/// The lower 16 bits of each lane of a, and above them those of b.
HWY_INLINE Ints lower_halves(Ints a, Ints b) {
  return hn::Or(hn::And(a, all_ints(0xFFFF)), hn::ShiftLeft<16>(b));
}
HWY_INLINE Ints upper_halves(Ints a, Ints b) {
  const auto lowered = hn::ShiftRight<16>(hn::BitCast(hn::RebindToUnsigned<IntTag>(), a));
  return hn::Or(hn::BitCast(kInts, lowered), hn::AndNot(all_ints(0xFFFF), b));
}

/// In each lane, its two unsigned bytes times the two signed bytes that both halves of `weights`
/// hold, summed. That must fit.
HWY_INLINE Shorts byte_products(Words pairs, int32_t weights) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3  // Highway 1.0 has no name for this instruction.
  return Shorts{_mm512_maddubs_epi16(pairs.raw, _mm512_set1_epi32(weights))};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  return Shorts{_mm256_maddubs_epi16(pairs.raw, _mm256_set1_epi32(weights))};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_SSE4
  return Shorts{_mm_maddubs_epi16(pairs.raw, _mm_set1_epi32(weights))};
#else
  const auto weight = [](int32_t bits) {
    return static_cast<int16_t>((bits & 0x7F) - (bits & 0x80));
  };
  return hn::BitCast(kShorts, hn::And(pairs, hn::Set(kWords, 0xFF))) *
             hn::Set(kShorts, weight(weights)) +
         hn::BitCast(kShorts, hn::ShiftRight<8>(pairs)) * hn::Set(kShorts, weight(weights >> 8));
#endif
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
