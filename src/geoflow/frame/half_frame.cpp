#include "geoflow/frame/half_frame.h"

#include "geoflow/core/channels.h"
#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/frame/half_frame.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// Each channel's sums over the 2 x 2 pixels of two rows.
void sum_squares(const Plane<uint8_t>& upper, const Plane<uint8_t>& lower, Plane<uint16_t>& sums) {
  for (int c = 0; c < 3; ++c) {
    for (int x = 0; x < sums.width(); x += kWordLanes) {
      hn::StoreU(sum_pairs(upper[c] + 2 * x) + sum_pairs(lower[c] + 2 * x), kWords, sums[c] + x);
    }
    sums.extend_row(c);
  }
}

/// Row y of the chroma, and of the cells if it is even, from two rows of sums.
void colour_row(const Plane<uint16_t>& upper, const Plane<uint16_t>& lower, int y, HalfFrame& out) {
  const hn::Rebind<uint16_t, IntTag> words;
  for (int x = 0; x < upper.width(); x += kLanes) {
    const auto sum = [&](int c) HWY_ATTR {
      return hn::PromoteTo(kInts,
                           hn::LoadU(words, upper[c] + x) + hn::LoadU(words, upper[c] + x + 1) +
                               hn::LoadU(words, lower[c] + x) + hn::LoadU(words, lower[c] + x + 1));
    };
    const Ints blue = sum(0), green = sum(1), red = sum(2);
    store(red - blue + hn::ShiftLeft<16>(green + green - red - blue), out.chroma[y] + x);
  }
  if (y % 2 != 0) return;
  for (int c = 0; c < 3; ++c) {
    for (int x = 0; x < upper.width() / 2; x += kLanes) {
      const Ints sums = load_pairs(upper[c] + 2 * x) + load_pairs(lower[c] + 2 * x);
      store((first_of(sums) + second_of(sums)) * all(1.0F / (kCellSize * kCellSize)),
            out.colour[c][y / 2] + x);
    }
    out.colour[c].extend_row(y / 2);
  }
}

/// Row y of the chroma, and of the cells if it is even, from the cells of the frame at twice the
/// size.
void halved_row(const HalfFrame& fine, int y, HalfFrame& out) {
  const int last = fine.colour[0].height() - 1;
  const auto sum =
      [&, upper = std::min(y, last), lower = std::min(y + 1, last)](int c, const auto& across)
          HWY_ATTR { return across(fine.colour[c][upper]) + across(fine.colour[c][lower]); };
  for (int x = 0; x < out.chroma.width(); x += kLanes) {
    const auto across = [x](const float* row)
                            HWY_ATTR { return load(row + x) + load(row + x + 1); };
    const Floats blue = sum(0, across), green = sum(1, across), red = sum(2, across);
    store(nearest(red - blue, all(4)) +
              hn::ShiftLeft<16>(nearest(green + green - (red + blue), all(4))),
          out.chroma[y] + x);
  }
  for (int c = 0; c < 3 && y % 2 == 0; ++c) {
    for (int x = 0; x < out.colour[c].width(); x += kLanes) {
      const auto across = [x](const float* row) HWY_ATTR {
        Floats even, odd;
        hn::LoadInterleaved2(kFloats, row + 2 * x, even, odd);
        return even + odd;
      };
      store(sum(c, across) * all(0.25F), out.colour[c][y / 2] + x);
    }
    out.colour[c].extend_row(y / 2);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

namespace {

/// With its colours uninitialised.
HalfFrame half_frame_over(Context& context, const Luminance& luminance) {
  const cv::Size grid = cell_grid({luminance.width(), luminance.height()});
  const auto channel = [&] {
    return Plane<float>::uninitialised(context.arena, grid.width, grid.height);
  };
  return {reduce(context, luminance),
          {channel(), channel(), channel()},
          Plane<int32_t>::uninitialised(context.arena, 2 * grid.width, 2 * grid.height)};
}

}  // namespace

HalfFrame halved(Context& context, const HalfFrame& half) {
  HalfFrame coarse = half_frame_over(context, half.luminance);
  for_each_row(context, coarse.chroma.height(), [&](int y) {
    GEOFLOW_DISPATCH(context.instruction_set, halved_row)(half, y, coarse);
  });
  return coarse;
}

HalfFrame halve(Context& context, const cv::Mat& frame, const Luminance& luminance) {
  const InstructionSet set = context.instruction_set;
  const cv::Size grid = cell_grid(frame.size());
  HalfFrame half = half_frame_over(context, luminance);
  context.pool.run_bands(2 * grid.height, [&](int begin, int end) {
    Plane<uint8_t> upper(context.arena, frame.cols, 3), lower(context.arena, frame.cols, 3);
    Plane<uint16_t> sums(context.arena, 2 * grid.width, 3), above(context.arena, sums.width(), 3);
    for (int y = begin; y <= end; ++y) {
      split_channels(set, frame, std::min(2 * y, frame.rows - 1), upper);
      split_channels(set, frame, std::min(2 * y + 1, frame.rows - 1), lower);
      GEOFLOW_DISPATCH(set, sum_squares)(upper, lower, sums);
      if (y > begin) GEOFLOW_DISPATCH(set, colour_row)(above, sums, y - 1, half);
      std::swap(above, sums);
    }
  });
  return half;
}

}  // namespace geoflow
#endif
