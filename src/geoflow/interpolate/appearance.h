#pragma once

#include "geoflow/interpolate/half_frame.h"

namespace geoflow {

/// What a cell would look like at each half-size pixel of a frame, in bytes. Cell (x, y) itself
/// lies at (2 x, 2 y).
struct Appearance {
  /// The mean of each channel over 4 x 4 pixels. The highest byte is 0.
  Plane<int32_t> colour;
  /// The luminance's two diagonal differences, across the cell and across its surroundings. Each
  /// is 128 plus a multiple of the signed root, so that dark areas count too.
  Plane<int32_t> texture;
};

/// `half` is halve(frame).
Appearance appearance_of(Context& context, const cv::Mat& frame, const HalfFrame& half);

}  // namespace geoflow
