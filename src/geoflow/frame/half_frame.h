#pragma once

#include <array>
#include <opencv2/core/mat.hpp>

#include "geoflow/frame/cell_grid.h"
#include "geoflow/frame/luminance.h"

namespace geoflow {

/// What the robust method needs of a frame.
struct HalfFrame {
  Luminance luminance;  ///< At half size, so 2 x 2 values a cell.
  /// Each cell's mean colour, in 0-255. The border repeats into the padding.
  std::array<Plane<float>, 3> colour;
  /// Over the cell-sized square whose first pixel is (2 x, 2 y): the sum of R - B, plus 65536 times
  /// that of 2 G - R - B.
  Plane<int32_t> chroma;
};

/// `luminance` is the frame's.
HalfFrame halve(Context& context, const cv::Mat& frame, const Luminance& luminance);

/// That of the frame at half its size.
HalfFrame halved(Context& context, const HalfFrame& half);

}  // namespace geoflow
