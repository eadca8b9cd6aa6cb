#include "geoflow/frame/blur.h"

#include <cmath>
#include <vector>

#include "geoflow/core/channels.h"
#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/frame/blur.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

void luminance_row(const Plane<uint8_t>& channels, float* out) {
  for (int x = 0; x < channels.width(); x += kLanes) {
    store(hn::MulAdd(load(channels[1] + x), all(2), load(channels[0] + x) + load(channels[2] + x)),
          out + x);
  }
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
    store(sum * all(0.25F / kLuminanceUnit), out + x);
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

Plane<uint16_t> blurred_luminance(Context& context, const cv::Mat& frame, float sigma) {
  const InstructionSet set = context.instruction_set;
  const std::vector<float> taps = gaussian_taps(sigma);
  const int radius = static_cast<int>(taps.size()) - 1;
  const int window = 2 * radius + 1;
  auto blurred = Plane<uint16_t>::uninitialised(context.arena, frame.cols, frame.rows, 2);
  context.pool.run_bands(frame.rows, [&](int begin, int end) {
    Plane<uint8_t> channels(context.arena, frame.cols, 3);
    Plane<float> ring(context.arena, frame.cols, window);
    Plane<float> padded(context.arena, frame.cols + 2 * radius, 1);
    std::vector<const float*> rows(window);
    for (int y = begin - 2 * radius; y < end; ++y) {
      float* newest = ring[(y + window) % window];
      split_channels(set, frame, std::clamp(y + radius, 0, frame.rows - 1), channels);
      GEOFLOW_DISPATCH(set, luminance_row)(channels, newest);
      std::shift_left(rows.begin(), rows.end(), 1);
      rows.back() = newest;
      if (y < begin) continue;
      GEOFLOW_DISPATCH(set, gaussian_row)
      (taps, &rows[radius], frame.cols, padded[0] + radius, blurred[y]);
      blurred.extend_row(y);
    }
  });
  blurred.extend_margin();
  return blurred;
}

}  // namespace geoflow
#endif
