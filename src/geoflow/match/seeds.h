#pragma once

#include <bit>
#include <opencv2/core/types.hpp>

#include "geoflow/core/plane.h"

namespace geoflow {

/// One pixel each way.
inline constexpr int kSteps[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};

/// A grid of pixels of one level, and the best motion found for each.
struct Seeds {
  Seeds() = default;
  Seeds(Arena& arena, cv::Size image_size, int seed_spacing)
      : image(image_size),
        spacing(seed_spacing),
        grid((image.width + spacing - 1) / spacing, (image.height + spacing - 1) / spacing),
        u(arena, grid.width, grid.height),
        v(arena, grid.width, grid.height),
        distance(arena, grid.width, grid.height),
        settled(arena, grid.width, grid.height) {}

  int column(int i) const { return std::min(i * spacing + spacing / 2, image.width - 1); }
  int row(int j) const { return std::min(j * spacing + spacing / 2, image.height - 1); }
  /// The seed nearest to a pixel.
  cv::Point cell_of(cv::Point pixel) const {
    const int shift = std::countr_zero(static_cast<unsigned>(spacing));
    return {pixel.x >> shift, pixel.y >> shift};
  }

  /// Sets row j to that of `other`.
  void copy_row(const Seeds& other, int j) {
    for (const auto field : {&Seeds::u, &Seeds::v, &Seeds::distance, &Seeds::settled}) {
      std::copy_n((other.*field)[j], grid.width, (this->*field)[j]);
    }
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
};

}  // namespace geoflow
