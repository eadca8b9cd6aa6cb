#include "geoflow/frame/blur.h"

#include <cmath>
#include <vector>

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/frame/blur.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

void widen_row(const uint16_t* row, int width, float* out) {
  for (int x = 0; x < width; x += kLanes) store(load(row + x), out + x);
}

/// `taps` run from the middle outwards, and `rows` from -radius to radius. `padded` has room for
/// the radius and a vector on either side.
void gaussian_row(const std::vector<float>& taps, const float* const* rows, int width,
                  float* padded, uint16_t* out) {
  const int radius = static_cast<int>(taps.size()) - 1;
  for (int x = 0; x < width; x += kLanes) {
    Floats sum = all(taps[0]) * load(rows[0] + x);
    for (int i = 1; i <= radius; ++i) {
      sum = hn::MulAdd(all(taps[i]), load(rows[-i] + x) + load(rows[i] + x), sum);
    }
    store(sum, padded + x);
  }
  std::fill_n(padded - radius, radius, padded[0]);
  std::fill_n(padded + width, radius, padded[width - 1]);
  for (int x = 0; x < width; x += kLanes) {
    Floats sum = all(taps[0]) * load(padded + x);
    for (int i = 1; i <= radius; ++i) {
      sum = hn::MulAdd(all(taps[i]), load(padded + x - i) + load(padded + x + i), sum);
    }
    store(sum, out + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

namespace {

/// One side of a Gaussian, out to 2.5 sigma.
std::vector<float> gaussian_taps(float sigma) {
  std::vector<float> taps = {1};
  float sum = 1;
  for (int i = 1; i <= std::lround(2.5F * sigma + 0.2F); ++i) {
    taps.push_back(std::exp(-static_cast<float>(i * i) / (2 * sigma * sigma)));
    sum += 2 * taps.back();
  }
  for (float& tap : taps) tap /= sum;
  return taps;
}

}  // namespace

Luminance gaussian_blur(Context& context, const Luminance& image, float sigma) {
  const InstructionSet set = context.instruction_set;
  const std::vector<float> taps = gaussian_taps(sigma);
  const int radius = static_cast<int>(taps.size()) - 1;
  const int window = 2 * radius + 1;
  const int width = image.width(), height = image.height();
  auto blurred = Luminance::uninitialised(context.arena, width, height, 2);
  context.pool.run_bands(height, [&](int begin, int end) {
    Plane<float> ring(context.arena, width, window);
    Plane<float> padded(context.arena, width + 2 * radius, 1);
    std::vector<const float*> rows(window);
    for (int y = begin - 2 * radius; y < end; ++y) {
      float* newest = ring[(y + window) % window];
      GEOFLOW_DISPATCH(set, widen_row)(image[std::clamp(y + radius, 0, height - 1)], width, newest);
      std::shift_left(rows.begin(), rows.end(), 1);
      rows.back() = newest;
      if (y < begin) continue;
      GEOFLOW_DISPATCH(set, gaussian_row)
      (taps, &rows[radius], width, padded[0] + radius, blurred[y]);
      blurred.extend_row(y);
    }
  });
  blurred.extend_margin();
  return blurred;
}

}  // namespace geoflow
#endif
