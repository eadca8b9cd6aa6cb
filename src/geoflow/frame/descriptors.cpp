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

/// The root of each direction over the contrast, as a byte; four of those in each half of `out`.
void normalise_row(const Plane<uint16_t>& channels, float exposure, int32_t* out) {
  // The mean of the rectified directions is a gradient's length over pi.
  const Floats faint = all(exposure * tuning::kFaintGradient * kGradientSteps / 3.1416F);
  for (int x = 0; x < channels.width(); x += kLanes) {
    const Floats scale = all(kBinScale) / (load(channels[kContrast] + x) + faint);
    const auto four = [&](int first) HWY_ATTR {
      Ints bytes = all_ints(0);
      HWY_UNROLL(4)
      for (int c = first + 3; c >= first; --c) {
        const Floats share =
            hn::Min(hn::MulAdd(load(channels[c] + x), scale, all(1e-3F)), all(254 * 254));
        bytes = hn::ShiftLeft<8>(bytes) + nearest(share, hn::ApproximateReciprocalSqrt(share));
      }
      return bytes;
    };
    hn::StoreInterleaved2(four(0), four(4), kInts, out + 2 * x);
  }
}

template <int kTapShift>
void describe_band(Arena& arena, const Luminance& image, float exposure, int begin, int end,
                   Descriptors& descriptors) {
  const int width = image.width();
  auto ring = Plane<uint16_t>::uninitialised(arena, width, kWindow * kChannels);
  Plane<uint16_t> line(arena, width, 1);
  Plane<uint16_t> blurred(arena, width, kChannels);
  Plane<int32_t> packed(arena, 2 * static_cast<int>(round_up(width, kMaxLanes)), 1);
  for (int y = begin - (kWindow - 1); y < end; ++y) {
    rectify_row(image, std::clamp(y + 2, 0, image.height() - 1), ring,
                (y + kWindow - 1) % kWindow * kChannels);
    if (y < begin) continue;
    for (int c = 0; c < kDirections; ++c)
      blur_channel<kTapShift, false>(ring, y, c, line, blurred[c]);
    blur_channel<kTapShift, true>(ring, y, kContrast, line, blurred[kContrast]);
    int32_t* const pixels = packed[0];
    normalise_row(blurred, exposure, pixels);

    const int reach = descriptors.reach();
    const int phase_stride = descriptors.phase_stride;
    for (int x = -reach; x < 0; ++x) std::copy_n(pixels, 2, pixels + 2 * x);
    for (int x = width; x < width + reach + 2; ++x) {
      std::copy_n(pixels + 2 * (width - 1), 2, pixels + 2 * x);
    }
    uint64_t* HWY_RESTRICT row = descriptors.values[y + reach];
    for (int i = 0; i < phase_stride; ++i) {
      for (int phase = 0; phase < 1 << kTapShift; ++phase) {
        std::memcpy(row + phase * phase_stride + i, pixels + 2 * ((i << kTapShift) + phase - reach),
                    kDirections);
      }
    }
  }
}

void describe_rows(Arena& arena, const Luminance& image, float exposure, int begin, int end,
                   Descriptors& descriptors) {
  (descriptors.tap_shift == 0 ? describe_band<0> : describe_band<1>)(arena, image, exposure, begin,
                                                                     end, descriptors);
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Descriptors describe(Context& context, const Luminance& image, int tap_shift, float exposure) {
  Descriptors descriptors{{image.width(), image.height()}, tap_shift, 0, {}};
  const int step = descriptors.tap_step();
  descriptors.phase_stride = (image.width() + step - 1) / step + kTaps - 1;
  Plane<uint64_t>& values = descriptors.values;
  values = Plane<uint64_t>::uninitialised(context.arena, step * descriptors.phase_stride,
                                          image.height() + (kTaps - 1) * step);
  context.pool.run_bands(image.height(), [&](int begin, int end) {
    GEOFLOW_DISPATCH(context.instruction_set, describe_rows)
    (context.arena, image, exposure, begin, end, descriptors);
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
