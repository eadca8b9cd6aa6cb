#include "geoflow/fill/plane_median/geodesic_mean.h"

#include <cmath>
#include <limits>
#include <numeric>

#include "geoflow/core/large_mat.h"
#include "geoflow/core/simd.h"
#include "geoflow/filter/geodesic_filter.h"
#define HWY_TARGET_INCLUDE "geoflow/fill/plane_median/geodesic_mean.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

/// Evaluates the mean plane at each pixel of row `y`.
void evaluate_planes(const float* sums, int width, int y, float* means) {
  for (int x = 0; x < width; x += kLanes) {
    Floats weight, at_origin, slope_x, slope_y;
    hn::LoadInterleaved4(kFloats, sums + 4 * x, weight, at_origin, slope_x, slope_y);
    const Floats sum = at_origin + slope_x * count_from(x) + slope_y * all(static_cast<float>(y));
    store(hn::IfThenElse(weight >= all(kLeastWeight), sum / weight,
                         all(std::numeric_limits<float>::quiet_NaN())),
          means + x);
  }
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {
namespace {

/// The weight of a trusted patch: large, so that it can decay far, but its plane stays finite.
constexpr float kPatchWeight = 0x1p40F;

/// A patch's weight, and its plane times that: the value at the origin and the two slopes.
struct Source {
  int x;
  cv::Vec4f terms;
};
constexpr int kStride = pixel_stride(4);

}  // namespace

Plane<float> geodesic_mean(Context& context, const Colours& colours, const Patches& patches,
                           const Weighting& weighting, float spacing, cv::Mat* support) {
  const int width = colours[0].width();
  const int height = colours[0].height();
  const float* xs = patches[Patches::kX];
  const float* ys = patches[Patches::kY];

  std::vector<int> row_starts(height + 2);
  for (int i = 0; i < patches.count; ++i) ++row_starts[cvRound(ys[i]) + 2];
  std::partial_sum(row_starts.begin(), row_starts.end(), row_starts.begin());
  std::vector<Source> sources(patches.count);
  for (int i = 0; i < patches.count; ++i) {
    const cv::Point2f slope(patches[Patches::kSlopeX][i], patches[Patches::kSlopeY][i]);
    const float at_origin = patches[Patches::kValue][i] - slope.dot({xs[i], ys[i]});
    const float weight = kPatchWeight * std::exp2(patches[Patches::kLogTrust][i]);
    sources[row_starts[cvRound(ys[i]) + 1]++] = {
        cvRound(xs[i]), weight * cv::Vec4f(1, at_origin, slope.x, slope.y)};
  }

  const Affinities affinities = edge_affinities(
      context, colours, {.power = 2, .allowance = 0, .length = weighting.geodesic_decay},
      weighting.geodesic_edge, spacing);
  auto means = Plane<float>::uninitialised(context.arena, width, height);
  if (support != nullptr) *support = large_mat({width, height}, CV_32FC1);
  geodesic_filter(
      context, affinities, {.channels = 4},
      [&](int y, float* row) {
        for (int i = row_starts[y]; i < row_starts[y + 1]; ++i) {
          for (int c = 0; c < 4; ++c) row[sources[i].x * kStride + c] += sources[i].terms[c];
        }
      },
      [&](int y, const float* sums) {
        GEOFLOW_DISPATCH(context.instruction_set, evaluate_planes)(sums, width, y, means[y]);
        means.extend_row(y);
        if (support == nullptr) return;
        auto* weights = support->ptr<float>(y);
        for (int x = 0; x < width; ++x) weights[x] = sums[x * kStride] / kPatchWeight;
      });
  return means;
}

}  // namespace geoflow
#endif
