#include "geoflow/frame/blur.h"

#include <cmath>
#include <span>
#include <vector>

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/frame/blur.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// row(i) gives the values i pixels on.
template <class Row>
HWY_INLINE void weighted_sum(std::span<const uint16_t> taps, int width, const Row& row,
                             uint16_t* out) {
  // Each product is rounded down.
  const Words rounding = hn::Set(kWords, static_cast<uint16_t>((taps.size() + 1) / 2));
  for (int i = 0; i < std::ssize(taps); ++i) {
    const Words tap = hn::Set(kWords, taps[i]);
    const uint16_t *before = row(-i), *after = row(i);
    for (int x = 0; x < width; x += kWordLanes) {
      const Words mean =
          hn::AverageRound(hn::LoadU(kWords, before + x), hn::LoadU(kWords, after + x));
      hn::StoreU(hn::MulHigh(mean, tap) + (i == 0 ? rounding : hn::LoadU(kWords, out + x)), kWords,
                 out + x);
    }
  }
}

/// `padded` has room for the radius and a vector on either side.
void gaussian_row(std::span<const uint16_t> taps, const Luminance& image, int y, uint16_t* padded,
                  uint16_t* out) {
  const int radius = static_cast<int>(taps.size()) - 1, width = image.width();
  weighted_sum(
      taps, width, [&](int i) { return image[std::clamp(y + i, 0, image.height() - 1)]; }, padded);
  std::fill_n(padded - radius, radius, padded[0]);
  std::fill_n(padded + width, radius, padded[width - 1]);
  weighted_sum(
      taps, width, [padded](int i) { return padded + i; }, out);
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

namespace {

/// A Gaussian out to 2.5 sigma, in units of 2^-16: its middle, and each pair of taps together.
std::vector<uint16_t> gaussian_taps(float sigma) {
  const auto pair = [sigma](size_t i) {
    return 2 * std::exp(-static_cast<float>(i * i) / (2 * sigma * sigma));
  };
  std::vector<uint16_t> taps(std::lround(2.5F * sigma + 0.2F) + 1, UINT16_MAX);
  float sum = 1;
  for (size_t i = 1; i < taps.size(); ++i) sum += pair(i);
  for (size_t i = 1; i < taps.size(); ++i) {
    taps[0] -= taps[i] = static_cast<uint16_t>(std::lround(UINT16_MAX * pair(i) / sum));
  }
  return taps;
}

}  // namespace

Luminance gaussian_blur(Context& context, const Luminance& image, float sigma) {
  const std::vector<uint16_t> taps = gaussian_taps(sigma);
  const int radius = static_cast<int>(taps.size()) - 1;
  auto blurred = Luminance::uninitialised(context.arena, image.width(), image.height(), 2);
  context.pool.share_rows(image.height(), [&](const RowShare& share) {
    Plane<uint16_t> padded(context.arena, image.width() + 2 * radius, 1);
    for (const int y : share) {
      GEOFLOW_DISPATCH(context.instruction_set, gaussian_row)
      (taps, image, y, padded[0] + radius, blurred[y]);
      blurred.extend_row(y);
    }
  });
  blurred.extend_margin();
  return blurred;
}

}  // namespace geoflow
#endif
