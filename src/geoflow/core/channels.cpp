#include "geoflow/core/channels.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/core/channels.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

void deinterleave(const uint8_t* pixels, int width, uint8_t* first, uint8_t* second,
                  uint8_t* third) {
  const hn::CappedTag<uint8_t, 32> bytes;
  const int lanes = static_cast<int>(hn::Lanes(bytes));
  int x = 0;
  for (; x + lanes <= width; x += lanes) {
    hn::Vec<decltype(bytes)> a;
    hn::Vec<decltype(bytes)> b;
    hn::Vec<decltype(bytes)> c;
    hn::LoadInterleaved3(bytes, pixels + 3 * x, a, b, c);
    hn::StoreU(a, bytes, first + x);
    hn::StoreU(b, bytes, second + x);
    hn::StoreU(c, bytes, third + x);
  }
  for (; x < width; ++x) {
    first[x] = pixels[3 * x];
    second[x] = pixels[3 * x + 1];
    third[x] = pixels[3 * x + 2];
  }
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

void split_channels(InstructionSet set, const cv::Mat& image, int y, Plane<uint8_t>& channels) {
  if (image.channels() == 3) {
    GEOFLOW_DISPATCH(set, deinterleave)
    (image.ptr(y), image.cols, channels[0], channels[1], channels[2]);
  } else {
    for (int c = 0; c < 3; ++c) std::copy_n(image.ptr(y), image.cols, channels[c]);
  }
  for (int c = 0; c < 3; ++c) channels.extend_row(c);
}

}  // namespace geoflow
#endif
