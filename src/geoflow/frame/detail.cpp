#include "geoflow/frame/detail.h"

#include <numeric>
#include <vector>

#include "geoflow/core/simd.h"
#include "geoflow/frame/cell_grid.h"
#include "geoflow/frame/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/frame/detail.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// Row y lies 4 rows or more inside the image.
Detail detail_of_row(const cv::Mat& image, int y) {
  const int channels = image.channels(), stretch = 32 * channels;
  const auto down = static_cast<ptrdiff_t>(image.step[0]);
  Detail sums;
  for (int first = 4 * channels; first + stretch <= (image.cols - 4) * channels; first += stretch) {
    const auto energy = [&](int reach) HWY_ATTR {
      Floats sum = all(0);
      for (int i = first; i < first + stretch; i += kLanes) {
        const uint8_t* at = image.ptr(y) + i;
        for (const ptrdiff_t step : {ptrdiff_t{reach} * channels, reach * down}) {
          sum += square(load(at - step) + load(at + step) - all(2) * load(at));
        }
      }
      return hn::GetLane(hn::SumOfLanes(kFloats, sum)) / static_cast<double>(stretch);
    };
    const double coarse = energy(4), textured = coarse + tuning::kTexturedEnergy;
    const double weight = coarse / (textured * textured);
    sums = sums + Detail{weight * energy(2), weight * coarse};
  }
  return sums;
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Detail detail_of(Context& context, const cv::Mat& image) {
  constexpr int kRowStep = 11;  // Prime, so it meets every row of a codec's blocks.
  std::vector<Detail> rows(std::max(image.rows - 8, 0) / kRowStep);
  for_each_row(context, static_cast<int>(rows.size()), [&](int i) {
    rows[i] = GEOFLOW_DISPATCH(context.instruction_set, detail_of_row)(image, 4 + i * kRowStep);
  });
  return std::accumulate(rows.begin(), rows.end(), Detail());
}

}  // namespace geoflow
#endif
