#pragma once

#include <opencv2/core/types.hpp>

#include "geoflow/core/plane.h"

namespace geoflow {

/// A grid of pixels of one level, and the best motion found for each.
struct Seeds {
  Seeds() = default;
  Seeds(Arena& arena, cv::Size image_size, int seed_spacing)
      : image(image_size),
        spacing(seed_spacing),
        grid((image.width + spacing - 1) / spacing, (image.height + spacing - 1) / spacing),
        u(Plane<int32_t>::uninitialised(arena, grid.width, grid.height)),
        v(Plane<int32_t>::uninitialised(arena, grid.width, grid.height)),
        distance(Plane<int32_t>::uninitialised(arena, grid.width, grid.height)) {}

  int column(int i) const { return std::min(i * spacing + spacing / 2, image.width - 1); }
  int row(int j) const { return std::min(j * spacing + spacing / 2, image.height - 1); }

  cv::Size image;
  int spacing = 1;
  cv::Size grid;
  Plane<int32_t> u, v;      ///< In whole pixels. The ends of a row repeat into its padding.
  Plane<int32_t> distance;  ///< Between the two descriptors.
};

}  // namespace geoflow
