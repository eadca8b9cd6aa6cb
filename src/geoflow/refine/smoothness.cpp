#include "geoflow/refine/smoothness.h"

#include "geoflow/core/simd.h"
#include "geoflow/frame/blur.h"
#include "geoflow/refine/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/refine/smoothness.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

void stiffness_row(const Plane<uint16_t>& luminance, const float* edges, float gradient_stop, int y,
                   uint16_t* out) {
  const int width = luminance.width();
  for (int x = 0; x < width; x += kLanes) {
    const Floats dx = load(luminance[y] + x + 1) - load(luminance[y] + x - 1);
    const Floats dy = load(luminance[y + 1] + x) - load(luminance[y - 1] + x);
    const Floats stop =
        hn::Sqrt(square(dx) + square(dy)) * all(gradient_stop * kLuminanceUnit / 2) +
        clamp(load(edges + x), 0, 1) * all(tuning::kEdgeStop);
    const Mask inside = count_from(x) < all(static_cast<float>(width));
    store(hn::IfThenElseZero(inside, decay(all(0.5F) * stop) * all(1 / kStiffnessUnit)), out + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Plane<uint16_t> stiffness(Context& context, const Plane<uint16_t>& luminance,
                          const cv::Mat& edges) {
  auto result =
      Plane<uint16_t>::uninitialised(context.arena, luminance.width(), luminance.height(), 1);
  for (const int y : {-1, result.height()}) result.clear_row(y);
  const float gradient_stop = edges.empty() ? tuning::kGradientStopAlone : tuning::kGradientStop;
  context.pool.share_rows(luminance.height(), [&](const RowShare& share) {
    Plane<float> padded(context.arena, luminance.width(), 1);
    for (const int y : share) {
      if (!edges.empty()) std::copy_n(edges.ptr<float>(y), edges.cols, padded[0]);
      result.clear_row(y);
      GEOFLOW_DISPATCH(context.instruction_set, stiffness_row)
      (luminance, padded[0], gradient_stop, y, result[y]);
    }
  });
  return result;
}

}  // namespace geoflow
#endif
