#include "geoflow/interpolate/appearance.h"

#include "geoflow/core/channels.h"
#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/appearance.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

void sum_rows(const Plane<uint8_t>& upper, const Plane<uint8_t>& lower, Plane<uint16_t>& sums) {
  for (int c = 0; c < 3; ++c) {
    for (int x = 0; x < sums.width(); x += kWordLanes) {
      hn::StoreU(sum_pairs(upper[c] + 2 * x) + sum_pairs(lower[c] + 2 * x), kWords, sums[c] + x);
    }
    sums.extend_row(c);
  }
}

/// `upper` and `lower` are rows of 2 x 2 sums.
HWY_INLINE Ints colour_at(const Plane<uint16_t>& upper, const Plane<uint16_t>& lower, int x) {
  Ints bytes = all_ints(0);
  for (int c = 0; c < 3; ++c) {
    const Floats sum =
        load(upper[c] + x) + load(upper[c] + x + 1) + load(lower[c] + x) + load(lower[c] + x + 1);
    bytes = hn::Or(hn::ShiftLeft<8>(bytes), hn::NearestInt(sum * all(1.0F / 16)));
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
    bytes = hn::Or(hn::ShiftLeft<8>(bytes),
                   hn::NearestInt(hn::MulAdd(root, all(kStepsPerRoot), all(128))));
  };
  append(0, 0, 1, 1);
  append(1, 0, 0, 1);
  append(-1, -1, 2, 2);
  append(2, -1, -1, 2);
  return bytes;
}

void look_row(const Plane<uint16_t>& upper, const Plane<uint16_t>& lower,
              const Plane<uint16_t>& luminance, int y, Look* out) {
  for (int x = 0; x < luminance.width(); x += kLanes) {
    hn::StoreInterleaved2(colour_at(upper, lower, x), diagonals_at(luminance, x, y), kInts,
                          reinterpret_cast<int32_t*>(out + x));
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Appearance appearance_of(Context& context, const cv::Mat& frame, const HalfFrame& half) {
  const InstructionSet set = context.instruction_set;
  const cv::Size size(half.luminance.width(), half.luminance.height());
  auto result = Appearance::uninitialised(context.arena, size.width, size.height);
  context.pool.run_bands(size.height, [&](int begin, int end) {
    Plane<uint8_t> pixels[] = {{context.arena, frame.cols, 3}, {context.arena, frame.cols, 3}};
    Plane<uint16_t> sums[] = {{context.arena, size.width, 3}, {context.arena, size.width, 3}};
    for (int y = begin - 1; y < end; ++y) {
      std::swap(sums[0], sums[1]);
      for (const int i : {0, 1}) {
        split_channels(set, frame, std::min(2 * y + 2 + i, frame.rows - 1), pixels[i]);
      }
      GEOFLOW_DISPATCH(set, sum_rows)(pixels[0], pixels[1], sums[1]);
      if (y < begin) continue;
      GEOFLOW_DISPATCH(set, look_row)(sums[0], sums[1], half.luminance, y, result[y]);
    }
  });
  return result;
}

}  // namespace geoflow
#endif
