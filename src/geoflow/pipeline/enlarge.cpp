#include "geoflow/pipeline/enlarge.h"

#include "geoflow/core/channels.h"
#include "geoflow/core/large_mat.h"
#include "geoflow/core/simd.h"
#include "geoflow/pipeline/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/pipeline/enlarge.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// One row of the small frame: its doubled u and v, and its colours. The ends repeat.
struct SmallRow {
  SmallRow(Arena& arena, int width) : motion(arena, width, 2), colour(arena, width, 3) {}

  void read(InstructionSet set, const cv::Mat& flow, const cv::Mat& image, int y) {
    y = std::clamp(y, 0, flow.rows - 1);
    const auto* from = flow.ptr<float>(y);
    float *HWY_RESTRICT u = motion[0], *HWY_RESTRICT v = motion[1];
    for (int x = 0, width = flow.cols; x < width; ++x) {
      u[x] = 2 * from[2 * x];
      v[x] = 2 * from[2 * x + 1];
    }
    motion.extend_row(0);
    motion.extend_row(1);
    split_channels(set, image, y, colour);
  }

  Plane<float> motion;
  Plane<uint8_t> colour;
};

/// The pixels 2 x + side of a row that lies three times as far from `far` as from `near`.
HWY_INLINE void blend_side(const SmallRow& near, const SmallRow& far, const Plane<uint8_t>& pixels,
                           int x, int side, Floats& u, Floats& v) {
  const SmallRow* const rows[] = {&near, &near, &far, &far};
  const int columns[] = {x, x + 2 * side - 1, x, x + 2 * side - 1};
  const auto motion = [&](int i, int component)
                          HWY_ATTR { return load(rows[i]->motion[component] + columns[i]); };
  Floats weights[] = {all(9.0F / 16), all(3.0F / 16), all(3.0F / 16), all(1.0F / 16)};
  const auto apart = [&](int a, int b) HWY_ATTR {
    return hn::Abs(motion(a, 0) - motion(b, 0)) + hn::Abs(motion(a, 1) - motion(b, 1));
  };
  const Mask parts = apart(0, 3) + apart(1, 2) > all(tuning::kBoundaryPx);
  if (!hn::AllFalse(kFloats, parts)) {
    const hn::Rebind<uint16_t, FloatTag> words;
    Floats colour[3], likely[4], total = all(0);
    for (int c = 0; c < 3; ++c) {
      const Ints pairs = hn::PromoteTo(kInts, load_as(words, pixels[c] + 2 * x + side));
      colour[c] = hn::ConvertTo(kFloats, hn::And(pairs, all_ints(0xFF)));
    }
    for (int i = 0; i < 4; ++i) {
      Floats distance = all(tuning::kEnlargingColour * tuning::kEnlargingColour);
      for (int c = 0; c < 3; ++c) {
        distance += square(colour[c] - load(rows[i]->colour[c] + columns[i]));
      }
      total += likely[i] = weights[i] / square(distance);
    }
    const Floats scale = inverse(total);
    for (int i = 0; i < 4; ++i) weights[i] = hn::IfThenElse(parts, likely[i] * scale, weights[i]);
  }
  u = v = all(0);
  for (int i = 0; i < 4; ++i) {
    u = hn::MulAdd(weights[i], motion(i, 0), u);
    v = hn::MulAdd(weights[i], motion(i, 1), v);
  }
}

void enlarge_row(const SmallRow& near, const SmallRow& far, const Plane<uint8_t>& pixels,
                 float* out) {
  for (int x = 0, width = pixels.width(); 2 * x < width; x += kLanes) {
    Floats even_u, even_v, odd_u, odd_v;
    blend_side(near, far, pixels, x, 0, even_u, even_v);
    blend_side(near, far, pixels, x, 1, odd_u, odd_v);
    float last[4 * kLanes];
    const bool fits = 2 * (x + kLanes) <= width;
    hn::StoreInterleaved4(even_u, even_v, odd_u, odd_v, kFloats, fits ? out + 4 * x : last);
    if (!fits) std::copy_n(last, 2 * (width - 2 * x), out + 4 * x);
  }
}

void enlarge_band(Context& context, const cv::Mat& flow, const cv::Mat& small, const cv::Mat& image,
                  int begin, int end, cv::Mat& out) {
  const InstructionSet set = context.instruction_set;
  SmallRow above(context.arena, flow.cols), below(context.arena, flow.cols);
  Plane<uint8_t> pixels(context.arena, image.cols, 3);
  above.read(set, flow, small, begin - 1);
  for (int j = begin; j < end; ++j) {
    below.read(set, flow, small, j);
    for (int y = std::max(2 * j - 1, 0); y <= std::min(2 * j, out.rows - 1); ++y) {
      split_channels(set, image, y, pixels);
      enlarge_row(y % 2 == 0 ? below : above, y % 2 == 0 ? above : below, pixels,
                  out.ptr<float>(y));
    }
    std::swap(above, below);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

cv::Mat enlarge_flow(Context& context, const cv::Mat& flow, const PreparedFrame& frame) {
  const cv::Mat& small = frame.shrunk(context).image();
  cv::Mat out = large_mat(frame.size(), CV_32FC2);
  context.pool.run_bands(flow.rows + 1, [&](int begin, int end) {
    GEOFLOW_DISPATCH(context.instruction_set, enlarge_band)
    (context, flow, small, frame.image(), begin, end, out);
  });
  return out;
}

}  // namespace geoflow
#endif
