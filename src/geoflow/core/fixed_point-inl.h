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

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
