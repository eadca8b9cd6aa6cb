#pragma once

#include <bit>
#include <opencv2/core/types.hpp>

#include "geoflow/core/plane.h"

namespace geoflow {

/// One pixel each way.
inline constexpr int kSteps[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};

/// The seeds' motions to a fraction of a pixel.
struct Minima {
  Plane<float> u, v;
  /// By what share the distance is less than a pixel further on, from 0 to 1. It is 0 with no
  /// texture, and near 0 for a chance match.
  Plane<float> sharpness;
};

/// A grid of pixels of one level, and the best motion found for each. It starts with the
/// planes of the motions alone, uninitialised.
struct Seeds {
  Seeds() = default;
  Seeds(Arena& arena, cv::Size image_size, int seed_spacing)
      : image(image_size),
        spacing(seed_spacing),
        grid((image.width + spacing - 1) / spacing, (image.height + spacing - 1) / spacing),
        u(plane<int32_t>(arena)),
        v(plane<int32_t>(arena)) {}

  /// With this many rows for each of the grid's.
  template <class T>
  Plane<T> plane(Arena& arena, int rows = 1) const {
    return Plane<T>::uninitialised(arena, grid.width, rows * grid.height);
  }

  int column(int i) const { return std::min(i * spacing + spacing / 2, image.width - 1); }
  int row(int j) const { return std::min(j * spacing + spacing / 2, image.height - 1); }

  /// Sets the motions of row j to those of `other`.
  void copy_row(const Seeds& other, int j) {
    std::copy_n(other.u[j], grid.width, u[j]);
    std::copy_n(other.v[j], grid.width, v[j]);
  }

  cv::Size image;
  int spacing = 1;  ///< A power of two.
  cv::Size grid;
  Plane<int32_t> u, v;      ///< In whole pixels. The ends of a row repeat into its padding.
  Plane<int32_t> distance;  ///< Between the two descriptors.
  Plane<int32_t> settled;   ///< 1 if no step of one pixel betters the motion, and else 0.
  /// Four rows for each of the others: the distances after each of kSteps, where a seed has
  /// settled.
  Plane<int32_t> beside;
  /// The distance to its own frame one pixel along the diagonal, if the search allows for sampling.
  Plane<int32_t> own_step;
  Minima minima;  ///< If the search has located them.
};

}  // namespace geoflow
