#include "geoflow/interpolate/appearance.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/appearance.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

HWY_INLINE Ints colour_at(const HalfFrame& half, int x, int y) {
  const hn::Rebind<uint16_t, IntTag> words;
  const int below = std::min(y + 1, half.luminance.height() - 1);
  Ints bytes = all_ints(0);
  for (const Plane<uint16_t>& sums : half.sums) {
    const auto two = [&](int row) HWY_ATTR {
      return hn::LoadU(words, sums[row] + x) + hn::LoadU(words, sums[row] + x + 1);
    };
    const auto mean = hn::ShiftRight<4>(two(y) + two(below) + hn::Set(words, 8));
    bytes = hn::Or(hn::ShiftLeft<8>(bytes), hn::PromoteTo(kInts, mean));
  }
  return bytes;
}

HWY_INLINE Ints diagonals_at(const Plane<uint16_t>& luminance, int x, int y) {
  constexpr float kStepsPerRoot = 7.9F;  // 255 levels just fit.
  Ints bytes = all_ints(0);
  const auto append = [&](int x1, int y1, int x2, int y2) HWY_ATTR {
    const Floats levels = (load(luminance[y + y1] + x + x1) - load(luminance[y + y2] + x + x2)) *
                          all(HalfFrame::kUnit);
    const Floats root = levels * hn::ApproximateReciprocalSqrt(hn::Abs(levels) + all(0.5F));
    bytes = hn::Or(hn::ShiftLeft<8>(bytes), nearest(root, all(kStepsPerRoot)) + all_ints(128));
  };
  append(0, 0, 1, 1);
  append(1, 0, 0, 1);
  append(-1, -1, 2, 2);
  append(2, -1, -1, 2);
  return bytes;
}

void look_row(const HalfFrame& half, int y, Look* out) {
  for (int x = 0; x < half.luminance.width(); x += kLanes) {
    hn::StoreInterleaved2(colour_at(half, x, y), diagonals_at(half.luminance, x, y), kInts,
                          reinterpret_cast<int32_t*>(out + x));
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Appearance appearance_of(Context& context, const HalfFrame& half) {
  auto result =
      Appearance::uninitialised(context.arena, half.luminance.width(), half.luminance.height());
  const auto row = GEOFLOW_DISPATCH(context.instruction_set, look_row);
  for_each_row(context, result.height(), [&](int y) { row(half, y, result[y]); });
  return result;
}

}  // namespace geoflow
#endif
