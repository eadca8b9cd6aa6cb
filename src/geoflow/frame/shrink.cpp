#include "geoflow/frame/shrink.h"

#include "geoflow/core/channels.h"
#include "geoflow/core/large_mat.h"
#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/frame/shrink.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// Writes whole vectors of pixels.
void shrink_row(const Plane<uint8_t>& upper, const Plane<uint8_t>& lower, int channels,
                uint8_t* out) {
  const hn::Rebind<uint8_t, WordTag> bytes;
  const hn::RebindToSigned<WordTag> shorts;
  for (int x = 0; 2 * x < upper.width(); x += kWordLanes) {
    const auto channel = [&](int c) HWY_ATTR {
      const Words sum = sum_pairs(upper[c] + 2 * x) + sum_pairs(lower[c] + 2 * x);
      return hn::DemoteTo(bytes, hn::BitCast(shorts, hn::ShiftRight<2>(sum + hn::Set(kWords, 2))));
    };
    if (channels == 1) {
      hn::StoreU(channel(0), bytes, out + x);
    } else {
      hn::StoreInterleaved3(channel(0), channel(1), channel(2), bytes, out + 3 * x);
    }
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

cv::Mat shrink(Context& context, const cv::Mat& image) {
  const InstructionSet set = context.instruction_set;
  cv::Mat half = large_mat(half_of(image.size()), image.type());
  context.pool.run_bands(half.rows, [&](int begin, int end) {
    Plane<uint8_t> upper(context.arena, image.cols, 3), lower(context.arena, image.cols, 3);
    Plane<uint8_t> row(context.arena, 3 * (half.cols + 2 * kMaxLanes), 1);
    for (int y = begin; y < end; ++y) {
      split_channels(set, image, 2 * y, upper);
      split_channels(set, image, std::min(2 * y + 1, image.rows - 1), lower);
      GEOFLOW_DISPATCH(set, shrink_row)(upper, lower, image.channels(), row[0]);
      std::copy_n(row[0], half.cols * image.channels(), half.ptr(y));
    }
  });
  return half;
}

}  // namespace geoflow
#endif
