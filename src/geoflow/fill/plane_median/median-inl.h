// The soft weighted median that the planes and the last filter share. Compiled once per instruction
// set.

#if defined(GEOFLOW_FILL_PLANE_MEDIAN_MEDIAN_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOFLOW_FILL_PLANE_MEDIAN_MEDIAN_INL_H
#undef GEOFLOW_FILL_PLANE_MEDIAN_MEDIAN_INL_H
#else
#define GEOFLOW_FILL_PLANE_MEDIAN_MEDIAN_INL_H
#endif

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

struct Candidate {
  Floats value;
  Floats weight;
};

/// Moves `estimate` towards the weighted median of the candidates, by Weiszfeld's iteration.
/// Candidates within `tolerance` of each other are averaged, and a close race ends between the two
/// sides, where the squared error is least.
HWY_INLINE Floats towards_median(const Candidate* candidates, int count, Floats estimate,
                                 Floats tolerance, int rounds) {
  constexpr float kSettled = 0.05F;  // In tolerances. On a smooth surface, one round is enough.
  for (; rounds > 0; --rounds) {
    Floats sum = all(0);
    Floats total = all(0);
    for (int k = 0; k < count; ++k) {
      const Floats offset = candidates[k].value - estimate;
      const Floats weight =
          candidates[k].weight * hn::ApproximateReciprocal(hn::Abs(offset) + tolerance);
      sum = hn::MulAdd(weight, offset, sum);
      total += weight;
    }
    const Floats move = sum / total;
    estimate += move;
    if (hn::AllTrue(kFloats, hn::Abs(move) < all(kSettled) * tolerance)) break;
  }
  return estimate;
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
