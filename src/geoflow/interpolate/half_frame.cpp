#include "geoflow/interpolate/half_frame.h"

#include "geoflow/core/channels.h"
#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/half_frame.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

using WordTag = hn::CappedTag<uint16_t, kMaxLanes>;
constexpr WordTag kWords;
constexpr int kWordLanes = static_cast<int>(hn::MaxLanes(kWords));

/// Sums each 2 x 2 pixels of two rows.
void halve_rows(const uint8_t* upper, const uint8_t* lower, int width, uint16_t* out) {
  for (int x = 0; x < width; x += kWordLanes) {
    auto sum = hn::Zero(kWords);
    for (const uint8_t* row : {upper, lower}) {
      const auto pairs = load_as(kWords, row + 2 * x);
      sum += hn::And(pairs, hn::Set(kWords, 0xFF)) + hn::ShiftRight<8>(pairs);
    }
    hn::StoreU(sum, kWords, out + x);
  }
}

HWY_INLINE auto one_two_one(const uint16_t* a, const uint16_t* b, const uint16_t* c) {
  const auto middle = hn::LoadU(kWords, b);
  return hn::LoadU(kWords, a) + middle + middle + hn::LoadU(kWords, c);
}

/// Weights 1, 2, 1 across the channels, the rows and the columns: 255 levels just fit 16 bits.
void luminance_row(const HalfFrame& half, int y, uint16_t* scratch, uint16_t* out) {
  const int width = half.luminance.width();
  for (int x = -kWordLanes; x <= width; x += kWordLanes) {
    const auto row = [&](int at) {
      return one_two_one(half.colour[0][at] + x, half.colour[1][at] + x, half.colour[2][at] + x);
    };
    const auto middle = row(y);
    hn::StoreU(row(y - 1) + middle + middle + row(y + 1), kWords, scratch + x);
  }
  for (int x = 0; x < width; x += kWordLanes) {
    hn::StoreU(one_two_one(scratch + x - 1, scratch + x, scratch + x + 1), kWords, out + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

HalfFrame halve(Context& context, const cv::Mat& frame) {
  const cv::Size size = cell_grid(frame.size()) * 2;
  const auto plane = [&] {
    return Plane<uint16_t>::uninitialised(context.arena, size.width, size.height,
                                          HalfFrame::kMargin);
  };
  HalfFrame half{frame.size(), {plane(), plane(), plane()}, plane()};
  const InstructionSet set = context.instruction_set;

  context.pool.run_bands(size.height, [&](int begin, int end) {
    Plane<uint8_t> upper(context.arena, frame.cols, 3);
    Plane<uint8_t> lower(context.arena, frame.cols, 3);
    for (int y = begin; y < end; ++y) {
      split_channels(set, frame, std::min(2 * y, frame.rows - 1), upper);
      split_channels(set, frame, std::min(2 * y + 1, frame.rows - 1), lower);
      for (int c = 0; c < 3; ++c) {
        GEOFLOW_DISPATCH(set, halve_rows)(upper[c], lower[c], size.width, half.colour[c][y]);
        half.colour[c].extend_row(y);
      }
    }
  });
  for (Plane<uint16_t>& channel : half.colour) channel.extend_margin();

  context.pool.run_bands(size.height, [&](int begin, int end) {
    Plane<uint16_t> scratch(context.arena, size.width, 1);
    for (int y = begin; y < end; ++y) {
      GEOFLOW_DISPATCH(set, luminance_row)(half, y, scratch[0], half.luminance[y]);
      half.luminance.extend_row(y);
    }
  });
  half.luminance.extend_margin();
  return half;
}

}  // namespace geoflow
#endif
