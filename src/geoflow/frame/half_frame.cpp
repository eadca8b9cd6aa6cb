#include "geoflow/frame/half_frame.h"

#include "geoflow/core/channels.h"
#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/frame/half_frame.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

HWY_INLINE Words one_two_one(Words a, Words b, Words c) {
  return a + b + b + c;
}

/// Sums each 2 x 2 pixels of two rows, for the luminance and for each channel.
void halve_rows(const Plane<uint8_t>& upper, const Plane<uint8_t>& lower, int y, HalfFrame& half,
                uint16_t* luminance) {
  for (int x = 0; x < half.luminance.width(); x += kWordLanes) {
    const auto sum = [&](int c) HWY_ATTR {
      const Words four = sum_pairs(upper[c] + 2 * x) + sum_pairs(lower[c] + 2 * x);
      hn::StoreU(four, kWords, half.sums[c][y] + x);
      return four;
    };
    hn::StoreU(one_two_one(sum(0), sum(1), sum(2)), kWords, luminance + x);
  }
}

void cell_colours(const uint16_t* upper, const uint16_t* lower, int cells, float* out) {
  for (int x = 0; x < cells; x += kLanes) {
    const Ints sums = load_pairs(upper + 2 * x) + load_pairs(lower + 2 * x);
    store((first_of(sums) + second_of(sums)) * all(1.0F / (kCellSize * kCellSize)), out + x);
  }
}

/// Weights 1, 2, 1 down and across, after which 255 levels just fit 16 bits.
void blur_row(const Plane<uint16_t>& sharp, int y, uint16_t* out) {
  const auto column = [&](int x) HWY_ATTR {
    return one_two_one(hn::LoadU(kWords, sharp[y - 1] + x), hn::LoadU(kWords, sharp[y] + x),
                       hn::LoadU(kWords, sharp[y + 1] + x));
  };
  for (int x = 0; x < sharp.width(); x += kWordLanes) {
    hn::StoreU(one_two_one(column(x - 1), column(x), column(x + 1)), kWords, out + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

HalfFrame halve(Context& context, const cv::Mat& frame) {
  const InstructionSet set = context.instruction_set;
  const cv::Size grid = cell_grid(frame.size());
  const cv::Size size = grid * 2;
  const auto colour = [&] {
    return Plane<float>::uninitialised(context.arena, grid.width, grid.height);
  };
  const auto halved = [&](int margin) {
    return Plane<uint16_t>::uninitialised(context.arena, size.width, size.height, margin);
  };
  HalfFrame half{halved(2), {colour(), colour(), colour()}, {halved(0), halved(0), halved(0)}};
  Plane<uint16_t> sharp = halved(1);

  context.pool.run_bands(grid.height, [&](int begin, int end) {
    Plane<uint8_t> upper(context.arena, frame.cols, 3);
    Plane<uint8_t> lower(context.arena, frame.cols, 3);
    for (int y = begin; y < end; ++y) {
      for (const int row : {2 * y, 2 * y + 1}) {
        split_channels(set, frame, std::min(2 * row, frame.rows - 1), upper);
        split_channels(set, frame, std::min(2 * row + 1, frame.rows - 1), lower);
        GEOFLOW_DISPATCH(set, halve_rows)(upper, lower, row, half, sharp[row]);
        for (Plane<uint16_t>& sums : half.sums) sums.extend_row(row);
        sharp.extend_row(row);
      }
      for (int c = 0; c < 3; ++c) {
        GEOFLOW_DISPATCH(set, cell_colours)
        (half.sums[c][2 * y], half.sums[c][2 * y + 1], grid.width, half.colour[c][y]);
        half.colour[c].extend_row(y);
      }
    }
  });
  sharp.extend_margin();

  for_each_row(context, size.height, [&](int y) {
    GEOFLOW_DISPATCH(set, blur_row)(sharp, y, half.luminance[y]);
    half.luminance.extend_row(y);
  });
  half.luminance.extend_margin();
  return half;
}

}  // namespace geoflow
#endif
