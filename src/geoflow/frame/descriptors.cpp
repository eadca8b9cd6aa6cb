#include "geoflow/frame/descriptors.h"

#include <cstring>

#include "geoflow/core/simd.h"
#include "geoflow/frame/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/frame/descriptors.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// After the directions comes their mean, which measures the contrast.
constexpr int kContrast = kDirections;
constexpr int kChannels = kDirections + 1;
constexpr int kWindow = 5;  ///< Rows under the blur.

/// Steps of a channel for an intensity gradient of 1 a pixel.
constexpr float kGradientSteps = 0.5F / kLuminanceUnit;
/// The square of a bin whose direction is as strong as the contrast.
constexpr float kBinScale = 8192;

HWY_INLINE Words mean(Words a, Words b) {
  return hn::AverageRound(a, b);
}

/// at(i) is the value i pixels on. For taps one pixel apart, the weights are 1, 6, 1 for a
/// direction and 1, 2, 1 for the contrast. For two, they are 1, 4, 6, 4, 1 and 2, 1, 2, 1, 2.
template <int kTapShift, bool kIsContrast, class At>
HWY_INLINE Words blur(const At& at) {
  const Words middle = at(0);
  const Words near = mean(at(-1), at(1));
  if constexpr (kTapShift == 0) {
    return kIsContrast ? mean(near, middle) : mean(mean(near, middle), middle);
  } else {
    const Words far = mean(at(-2), at(2));
    return kIsContrast ? mean(far, mean(near, middle))
                       : mean(mean(mean(far, middle), middle), near);
  }
}

/// Writes how much row y rises in each direction, into rows `first` on of `out`.
void rectify_row(const Luminance& image, int y, Plane<uint16_t>& out, int first) {
  const hn::RebindToSigned<WordTag> tag;
  for (int x = 0; x < image.width(); x += kWordLanes) {
    const auto at = [&](int dx, int dy) HWY_ATTR {
      return hn::BitCast(tag, hn::ShiftRight<2>(hn::LoadU(kWords, image[y + dy] + x + dx)));
    };
    const auto diagonal = [&](auto sum) HWY_ATTR {  // Times the root of 1/2.
      return sum - hn::MulHigh(sum, hn::Set(tag, 19195));
    };
    const auto across = at(1, 0) - at(-1, 0);
    const auto down = at(0, 1) - at(0, -1);
    const decltype(across) slopes[] = {across, diagonal(across + down), down,
                                       diagonal(down - across)};
    Words sizes[4];
    for (int i = 0; i < 4; ++i) {
      const Words rise = hn::BitCast(kWords, hn::Max(slopes[i], hn::Zero(tag)));
      sizes[i] = hn::BitCast(kWords, hn::Abs(slopes[i]));
      hn::StoreU(rise, kWords, out[first + i] + x);
      hn::StoreU(sizes[i] - rise, kWords, out[first + i + 4] + x);
    }
    hn::StoreU(hn::ShiftRight<1>(mean(mean(sizes[0], sizes[1]), mean(sizes[2], sizes[3]))), kWords,
               out[first + kContrast] + x);
  }
}

/// Blurs one channel down the ring and then along the row. `line` is scratch space.
template <int kTapShift, bool kIsContrast>
HWY_INLINE void blur_channel(const Plane<uint16_t>& ring, int y, int channel, Plane<uint16_t>& line,
                             uint16_t* out) {
  const uint16_t* rows[kWindow];
  for (int i = 0; i < kWindow; ++i) rows[i] = ring[(y + i) % kWindow * kChannels + channel];
  uint16_t* const column = line[0];
  const int width = line.width();
  for (int x = 0; x < width; x += kWordLanes) {
    const auto at = [&](int i) HWY_ATTR { return hn::LoadU(kWords, rows[i + 2] + x); };
    hn::StoreU(blur<kTapShift, kIsContrast>(at), kWords, column + x);
  }
  column[-2] = column[-1] = column[0];
  column[width + 1] = column[width] = column[width - 1];
  for (int x = 0; x < width; x += kWordLanes) {
    const auto at = [&](int i) HWY_ATTR { return hn::LoadU(kWords, column + x + i); };
    hn::StoreU(blur<kTapShift, kIsContrast>(at), kWords, out + x);
  }
}

/// The root of each direction over the contrast, as a byte, into row y of the descriptors' pixels.
template <int kTapShift>
void normalise_row(const Plane<uint16_t>& channels, float exposure, int y,
                   Descriptors& descriptors) {
  // The mean of the rectified directions is a gradient's length over pi.
  const Floats faint = all(exposure * tuning::kFaintGradient * kGradientSteps / 3.1416F);
  const int width = channels.width(), reach = descriptors.reach();
  const auto pixel = [&](int x) {
    return descriptors.values[0] + descriptors.offset(x + reach, y + reach);
  };
  for (int phase = 0; phase < 1 << kTapShift; ++phase) {
    uint64_t* out = pixel(phase);
    for (int x = phase; x < width; x += kLanes << kTapShift, out += kLanes) {
      const auto channel = [&](int c) HWY_ATTR {
        return kTapShift == 0 ? load(channels[c] + x) : first_of(load_pairs(channels[c] + x));
      };
      const Floats scale = all(kBinScale) / (channel(kContrast) + faint);
      const auto four = [&](int first) HWY_ATTR {
        Ints bytes = all_ints(0);
        HWY_UNROLL(4)
        for (int c = first + 3; c >= first; --c) {
          const Floats share = hn::Min(hn::MulAdd(channel(c), scale, all(1e-3F)), all(254 * 254));
          bytes = hn::ShiftLeft<8>(bytes) + nearest(share, hn::ApproximateReciprocalSqrt(share));
        }
        return bytes;
      };
      int32_t halves[2 * kLanes];
      hn::StoreInterleaved2(four(0), four(4), kInts, halves);
      std::memcpy(out, halves, sizeof halves);
    }
  }
  for (int i = 1; i <= reach; ++i) *pixel(-i) = *pixel(0);
  for (int i = 0; i <= reach; ++i) *pixel(width + i) = *pixel(width - 1);
}

template <int kTapShift>
void describe_band(Arena& arena, const Luminance& image, float exposure, const RowShare& share,
                   Descriptors& descriptors) {
  const int width = image.width();
  auto ring = Plane<uint16_t>::uninitialised(arena, width, kWindow * kChannels);
  Plane<uint16_t> line(arena, width, 1);
  auto blurred = Plane<uint16_t>::uninitialised(arena, width, kChannels);
  int next = -1;  // The row that the ring is ready for.
  for (const int y : share) {
    for (int i = y == next ? kWindow - 1 : 0; i < kWindow; ++i) {
      rectify_row(image, std::clamp(y + i - kWindow / 2, 0, image.height() - 1), ring,
                  (y + i) % kWindow * kChannels);
    }
    next = y + 1;
    for (int c = 0; c < kDirections; ++c)
      blur_channel<kTapShift, false>(ring, y, c, line, blurred[c]);
    blur_channel<kTapShift, true>(ring, y, kContrast, line, blurred[kContrast]);
    normalise_row<kTapShift>(blurred, exposure, y, descriptors);
  }
}

void describe_rows(Arena& arena, const Luminance& image, float exposure, const RowShare& share,
                   Descriptors& descriptors) {
  (descriptors.tap_shift == 0 ? describe_band<0> : describe_band<1>)(arena, image, exposure, share,
                                                                     descriptors);
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Descriptors describe(Context& context, const Luminance& image, int tap_shift, float exposure) {
  Descriptors descriptors{{image.width(), image.height()}, tap_shift, 0, {}};
  const int step = descriptors.tap_step();
  descriptors.phase_stride =
      static_cast<int>(round_up((image.width() + step - 1) / step, kMaxLanes)) + kTaps;
  Plane<uint64_t>& values = descriptors.values;
  values = Plane<uint64_t>::uninitialised(context.arena, step * descriptors.phase_stride,
                                          image.height() + (kTaps - 1) * step);
  context.pool.share_rows(image.height(), [&](const RowShare& share) {
    GEOFLOW_DISPATCH(context.instruction_set, describe_rows)
    (context.arena, image, exposure, share, descriptors);
  });
  const int first = descriptors.reach();
  const int last = first + image.height() - 1;
  for (int y = 0; y < first; ++y) std::copy_n(values[first], values.width(), values[y]);
  for (int y = last + 1; y < values.height(); ++y) {
    std::copy_n(values[last], values.width(), values[y]);
  }
  return descriptors;
}

}  // namespace geoflow
#endif
