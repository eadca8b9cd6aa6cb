#pragma once

#include <array>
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

/// A grid of pixels of one level, and the best motion found for each. It starts uninitialised.
struct Seeds {
  Seeds() = default;
  Seeds(Arena& arena, cv::Size image_size, int seed_spacing)
      : image(image_size),
        spacing(seed_spacing),
        grid((image.width + spacing - 1) / spacing, (image.height + spacing - 1) / spacing) {
    for (const auto field : kMotionFields) {
      this->*field = Plane<int32_t>::uninitialised(arena, grid.width, grid.height);
    }
  }

  int column(int i) const { return std::min(i * spacing + spacing / 2, image.width - 1); }
  int row(int j) const { return std::min(j * spacing + spacing / 2, image.height - 1); }

  /// Sets row j to that of `other`.
  void copy_row(const Seeds& other, int j) {
    for (const auto field : kMotionFields) {
      std::copy_n((other.*field)[j], grid.width, (this->*field)[j]);
    }
  }

  /// Exchanges what copy_row() copies.
  void swap_motions(Seeds& other) {
    for (const auto field : kMotionFields) std::swap(this->*field, other.*field);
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
  Minima minima;  ///< If the search has located them.

 private:
  static constexpr std::array kMotionFields = {&Seeds::u, &Seeds::v, &Seeds::distance,
                                               &Seeds::settled};
};

}  // namespace geoflow
