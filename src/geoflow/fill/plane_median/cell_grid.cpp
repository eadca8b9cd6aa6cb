#include "geoflow/fill/plane_median/cell_grid.h"

#include <cmath>

namespace geoflow {
namespace {

CellAxis axis_of(int map, int image, bool is_small_map) {
  if (is_small_map) return {image, map, static_cast<double>(image) / map};
  return {image, (image + 1) / 2, 2};
}

/// For each cell, `taps` weights of the pixels from `first` on, which sum to 1.
struct Boxes {
  Boxes(const CellAxis& axis, float footprint) : first(axis.cells) {
    const double side = std::max(footprint * axis.pitch, 1.0);
    taps = std::min(static_cast<int>(std::ceil(side)) + 1, axis.pixels);
    weights.resize(static_cast<size_t>(axis.cells) * taps);
    for (int cell = 0; cell < axis.cells; ++cell) {
      const double centre = std::min<double>(axis.centre(cell), axis.pixels - 1) + 0.5;
      const double begin = std::max(centre - side / 2, 0.0);
      const double end = std::min<double>(centre + side / 2, axis.pixels);
      first[cell] = std::min(static_cast<int>(begin), axis.pixels - taps);
      for (int tap = 0; tap < taps; ++tap) {
        const double pixel = first[cell] + tap;
        const double overlap = std::min(end, pixel + 1) - std::max(begin, pixel);
        weights[cell * taps + tap] = static_cast<float>(std::max(overlap, 0.0) / (end - begin));
      }
    }
  }

  int taps;
  std::vector<int> first;
  std::vector<float> weights;
};

}  // namespace

CellGrid::CellGrid(cv::Size map, cv::Size image)
    : is_small_map(map != image),
      across(axis_of(map.width, image.width, is_small_map)),
      down(axis_of(map.height, image.height, is_small_map)) {}

Plane<float> cell_means(Context& context, const CellGrid& grid, const Plane<float>& plane,
                        float footprint) {
  const Boxes across(grid.across, footprint);
  const Boxes down(grid.down, footprint);
  auto means = Plane<float>::uninitialised(context.arena, grid.across.cells, grid.down.cells);
  context.pool.run_bands(means.height(), [&](int begin, int end) {
    const int width = plane.width();
    std::vector<float> columns(width);
    for (int y = begin; y < end; ++y) {
      std::ranges::fill(columns, 0.0F);
      for (int tap = 0; tap < down.taps; ++tap) {
        const float weight = down.weights[y * down.taps + tap];
        if (weight == 0) continue;
        const float* row = plane[down.first[y] + tap];
        for (int x = 0; x < width; ++x) columns[x] += weight * row[x];
      }
      float* mean = means[y];
      std::fill_n(mean, means.width(), 0.0F);
      for (int tap = 0; tap < across.taps; ++tap) {
        for (int x = 0; x < means.width(); ++x) {
          mean[x] += across.weights[x * across.taps + tap] * columns[across.first[x] + tap];
        }
      }
      means.extend_row(y);
    }
  });
  return means;
}

std::vector<CellBlend> cell_blends(const CellAxis& axis) {
  std::vector<CellBlend> blends(axis.pixels);
  for (int pixel = 0; pixel < axis.pixels; ++pixel) {
    const double place = std::clamp((pixel + 0.5) / axis.pitch - 0.5, 0.0, axis.cells - 1.0);
    const int cell = static_cast<int>(place);
    blends[pixel] = {cell, std::min(cell + 1, axis.cells - 1), static_cast<float>(place - cell)};
  }
  return blends;
}

}  // namespace geoflow
