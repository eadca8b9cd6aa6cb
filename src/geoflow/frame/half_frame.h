#pragma once

#include <array>
#include <opencv2/core/mat.hpp>

#include "geoflow/core/plane.h"
#include "geoflow/frame/cell_grid.h"

namespace geoflow {

/// What the robust method needs of a frame.
struct HalfFrame {
  /// Levels in one step of `luminance`.
  static constexpr float kUnit = 1.0F / 256;

  /// (R + 2 G + B) / 4 at half size, so 2 x 2 values a cell, slightly blurred. The border repeats
  /// into the padding and into two margin rows.
  Plane<uint16_t> luminance;
  /// Each cell's mean colour, in levels. The border repeats into the padding.
  std::array<Plane<float>, 3> colour;
  /// Each channel's sums over 2 x 2 pixels. The border repeats into the padding.
  std::array<Plane<uint16_t>, 3> sums;
};

HalfFrame halve(Context& context, const cv::Mat& frame);

}  // namespace geoflow
