#include "geoflow/interpolate/density.h"

#include <numeric>

#include "geoflow/interpolate/tuning.h"

namespace geoflow {
namespace {

constexpr int kDensityBlock = 8;  ///< Cells on a side of the blocks that have one density.

/// An exponential blur, forward and back, of `count` values that lie `step` apart.
void blur(cv::Vec2f* values, int count, ptrdiff_t step) {
  const float keep = tuning::kDensityKeep;
  for (int i = 1; i < count; ++i) values[i * step] += keep * values[(i - 1) * step];
  values[(count - 1) * step] /= 1 - keep * keep;  // What would come back from beyond the end.
  for (int i = count - 2; i >= 0; --i) values[i * step] += keep * values[(i + 1) * step];
}

}  // namespace

Plane<float> sample_density(Context& context, const Samples& samples) {
  const cv::Size grid = samples.grid;
  const cv::Size blocks((grid.width + kDensityBlock - 1) / kDensityBlock,
                        (grid.height + kDensityBlock - 1) / kDensityBlock);
  Plane<cv::Vec2f> counts(context.arena, blocks.width, blocks.height);  // Of samples and cells.
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; x += kDensityBlock) {
      const float* present = samples.present[y] + x;
      counts[y / kDensityBlock][x / kDensityBlock] += cv::Vec2f(
          std::reduce(present, present + kDensityBlock), std::min(kDensityBlock, grid.width - x));
    }
  }
  for (int j = 0; j < blocks.height; ++j) blur(counts[j], blocks.width, 1);
  for (int i = 0; i < blocks.width; ++i) blur(counts[0] + i, blocks.height, counts.stride());

  Plane<float> density = cell_plane(context, grid);
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; x += kDensityBlock) {
      const cv::Vec2f& count = counts[y / kDensityBlock][x / kDensityBlock];
      std::fill_n(density[y] + x, kDensityBlock, count[0] / count[1]);
    }
  }
  return density;
}

}  // namespace geoflow
