#include "geoflow/frame/luminance.h"

#include "geoflow/core/channels.h"
#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/frame/luminance.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

void mix_row(const Plane<uint8_t>& channels, uint16_t* HWY_RESTRICT out) {
  constexpr int kScale = static_cast<int>(0.25F / kLuminanceUnit);
  const uint8_t *a = channels[0], *b = channels[1], *c = channels[2];
  for (int x = 0, width = channels.width(); x < width; ++x) {
    out[x] = static_cast<uint16_t>((a[x] + 2 * b[x] + c[x]) * kScale);
  }
}

void reduce_row(const Luminance& image, int y, int width, uint16_t* out) {
  for (int x = 0; x < width; x += kLanes) {
    const auto across = [&](int row) HWY_ATTR {
      const Ints left = load_pairs(image[row] + 2 * x - 1);
      const Ints right = load_pairs(image[row] + 2 * x + 1);
      return hn::MulAdd(second_of(left) + first_of(right), all(3),
                        first_of(left) + second_of(right));
    };
    const Floats sum = hn::MulAdd(across(2 * y) + across(2 * y + 1), all(3),
                                  across(2 * y - 1) + across(2 * y + 2));
    store(sum * all(1.0F / 64), out + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Luminance reduce(Context& context, const Luminance& image) {
  auto half =
      Luminance::uninitialised(context.arena, (image.width() + 1) / 2, (image.height() + 1) / 2, 2);
  context.pool.share_rows(half.height(), [&](const RowShare& share) {
    for (const int y : share) {
      GEOFLOW_DISPATCH(context.instruction_set, reduce_row)(image, y, half.width(), half[y]);
      half.extend_row(y);
    }
  });
  half.extend_margin();
  return half;
}

Luminance luminance_of(Context& context, const cv::Mat& frame) {
  auto image = Luminance::uninitialised(context.arena, frame.cols, frame.rows, 2);
  context.pool.share_rows(frame.rows, [&](const RowShare& share) {
    Plane<uint8_t> channels(context.arena, frame.cols, 3);
    for (const int y : share) {
      split_channels(context.instruction_set, frame, y, channels);
      GEOFLOW_DISPATCH(context.instruction_set, mix_row)(channels, image[y]);
      image.extend_row(y);
    }
  });
  image.extend_margin();
  return image;
}

}  // namespace geoflow
#endif
