#include "geoflow/filter/affinities.h"

#include <cmath>

#include "geoflow/core/channels.h"
#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/filter/affinities.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {

/// Affinities between the pixels of `here` and those of `other`, `shift` columns further on.
void affinity_row(const Plane<uint8_t>& here, const Plane<uint8_t>& other, int shift,
                  float colour_cost, float step_cost, float* out) {
  for (int x = 0; x < here.width(); x += kLanes) {
    Floats squares = all(0);
    for (int c = 0; c < 3; ++c) squares += square(load(here[c] + x) - load(other[c] + x + shift));
    const Floats cost = hn::MulAdd(hn::Sqrt(squares), all(colour_cost), all(step_cost));
    store(decay(hn::Min(cost, all(kMaxStepCost))), out + x);
  }
}

}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {
namespace {

Affinities unset_affinities(Context& context, cv::Size size) {
  return {Plane<float>::uninitialised(context.arena, size.width, size.height),
          Plane<float>::uninitialised(context.arena, size.width, size.height)};
}

}  // namespace

Affinities colour_affinities(Context& context, const cv::Mat& image, float sigma_r, float sigma_s) {
  Affinities affinities = unset_affinities(context, image.size());
  const auto kernel = GEOFLOW_DISPATCH(context.instruction_set, affinity_row);
  context.pool.run_bands(image.rows, [&](int begin, int end) {
    Plane<uint8_t> here(context.arena, image.cols, 3);
    Plane<uint8_t> above(context.arena, image.cols, 3);
    split_channels(context.instruction_set, image, std::max(begin - 1, 0), above);
    for (int y = begin; y < end; ++y) {
      split_channels(context.instruction_set, image, y, here);
      kernel(here, here, -1, 2 / sigma_r, 2 / sigma_s, affinities.left[y]);
      kernel(here, above, 0, 2 / sigma_r, 2 / sigma_s, affinities.up[y]);
      std::swap(here, above);
    }
  });
  return affinities;
}

Affinities uniform_affinities(Context& context, cv::Size size, float step_cost) {
  Affinities affinities = unset_affinities(context, size);
  for (int y = 0; y < size.height; ++y) {
    std::fill_n(affinities.left[y], size.width, std::exp(-step_cost));
    std::fill_n(affinities.up[y], size.width, std::exp(-step_cost));
  }
  return affinities;
}

}  // namespace geoflow
#endif
