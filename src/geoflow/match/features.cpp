#include "geoflow/match/features.h"

#include <array>
#include <cmath>

#include "geoflow/core/simd.h"
#include "geoflow/match/tuning.h"
#include "geoflow/refine/luminance.h"
#define HWY_TARGET_INCLUDE "geoflow/match/features.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

template <int R>
std::array<float, R + 1> gauss(float sigma) {
  std::array<float, R + 1> t;
  float sum = 0;
  for (int i = 0; i <= R; ++i) sum += (i ? 2 : 1) * (t[i] = std::exp(-i * i / (2 * sigma * sigma)));
  for (float& v : t) v /= sum;
  return t;
}

template <int R, int W>
void describe_rows_t(Arena& arena, const Luminance& image, int begin, int end, Features& out) {
  const int width = image.width();
  const auto narrow = gauss<R>(tuning::kChannelBlur * out.tap_step());
  const auto wide = gauss<W>(tuning::kContrastBlur * out.tap_step());
  constexpr int kRing = 16;
  auto ring = Plane<float>::uninitialised(arena, width, kRing * 9);
  auto line = Plane<float>::uninitialised(arena, width, 9);
  auto packed = Plane<uint64_t>::uninitialised(arena, width + 16, 1);
  for (int y = begin - 2 * W; y < end; ++y) {
    const int r = std::clamp(y + W, 0, image.height() - 1);
    const int slot = ((y + W) & (kRing - 1)) * 9;
    for (int x = 0; x < width; x += kLanes) {
      const Floats dx = (load(image[r] + x + 1) - load(image[r] + x - 1)) * all(kLuminanceUnit / 2);
      const Floats dy = (load(image[r + 1] + x) - load(image[r - 1] + x)) * all(kLuminanceUnit / 2);
      const Floats g[] = {dx, (dx + dy) * all(0.7071F), dy, (dy - dx) * all(0.7071F)};
      for (int c = 0; c < 4; ++c) {
        store(hn::Max(g[c], all(0)), ring[slot + c] + x);
        store(hn::Max(hn::Neg(g[c]), all(0)), ring[slot + c + 4] + x);
      }
      store(hn::Sqrt(dx * dx + dy * dy), ring[slot + 8] + x);
    }
    if (y < begin) continue;
    for (int c = 0; c < 9; ++c) {
      const auto row = [&](int i) { return ring[((y + i) & (kRing - 1)) * 9 + c]; };
      for (int x = 0; x < width; x += kLanes) {
        Floats sum = load(row(0) + x) * all(c < 8 ? narrow[0] : wide[0]);
        if (c < 8) {
          for (int i = 1; i <= R; ++i)
            sum += all(narrow[i]) * (load(row(i) + x) + load(row(-i) + x));
        } else {
          for (int i = 1; i <= W; ++i) sum += all(wide[i]) * (load(row(i) + x) + load(row(-i) + x));
        }
        store(sum, line[c] + x);
      }
      line.extend_row(c);
    }
    for (int x = 0; x < width; x += kLanes) {
      Floats contrast = load(line[8] + x) * all(wide[0]) + all(tuning::kFaintGradient);
      for (int i = 1; i <= W; ++i)
        contrast += all(wide[i]) * (load(line[8] + x + i) + load(line[8] + x - i));
      const Floats scale = all(160 * 160) / contrast;
      Ints halves[2] = {all_ints(0), all_ints(0)};
      for (int c = 0; c < 8; ++c) {
        Floats sum = load(line[c] + x) * all(narrow[0]);
        for (int i = 1; i <= R; ++i)
          sum += all(narrow[i]) * (load(line[c] + x + i) + load(line[c] + x - i));
        halves[c / 4] = hn::Or(hn::ShiftLeft<8>(halves[c / 4]),
                               hn::NearestInt(hn::Min(hn::Sqrt(sum * scale), all(255))));
      }
      hn::StoreInterleaved2(halves[0], halves[1], kInts, reinterpret_cast<int32_t*>(packed[0] + x));
    }
    std::atomic_signal_fence(std::memory_order_seq_cst);
    packed[0][width + 15] = packed[0][width - 1];
    std::fill_n(packed[0] + width, 16, packed[0][width - 1]);
    std::fill_n(packed[0] - 8, 8, packed[0][0]);
    const int step = out.tap_step();
    for (int phase = 0; phase < step; ++phase) {
      uint64_t* to = out.values[y + out.reach()] + phase * out.phase_stride;
      const uint64_t* from = packed[0] - out.reach() + phase;
      for (int i = 0; i < out.phase_stride; ++i) to[i] = from[i * step];
    }
  }
}

void describe_rows(Arena& arena, const Luminance& image, int begin, int end, Features& out) {
  if (out.tap_shift == 0) return describe_rows_t<1, 2>(arena, image, begin, end, out);
  if (out.tap_shift == 1) return describe_rows_t<2, 4>(arena, image, begin, end, out);
  describe_rows_t<3, 7>(arena, image, begin, end, out);
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Features describe(Context& context, Arena& arena, const Luminance& image, int tap_shift) {
  Features features{{image.width(), image.height()}, tap_shift, 0, {}};
  const int step = features.tap_step();
  features.phase_stride = (image.width() + step - 1) / step + kTaps - 1;
  Plane<uint64_t>& values = features.values;
  values = Plane<uint64_t>::uninitialised(arena, step * features.phase_stride,
                                          image.height() + (kTaps - 1) * step);
  context.pool.run_bands(image.height(), [&](int begin, int end) {
    GEOFLOW_DISPATCH(context.instruction_set, describe_rows)
    (context.arena, image, begin, end, features);
  });
  const int first = features.reach();
  const int last = first + image.height() - 1;
  for (int y = 0; y < first; ++y) std::copy_n(values[first], values.width(), values[y]);
  for (int y = last + 1; y < values.height(); ++y) {
    std::copy_n(values[last], values.width(), values[y]);
  }
  return features;
}

}  // namespace geoflow
#endif
