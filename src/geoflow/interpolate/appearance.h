#pragma once

#include "geoflow/frame/half_frame.h"
#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// What a cell looks like, in bytes.
struct Look {
  /// The mean of each channel over 4 x 4 pixels. The highest byte is 0.
  int32_t colour;
  /// The luminance's two diagonal differences, across the cell and across its surroundings. Each
  /// is 128 plus a multiple of the signed root, so that dark areas count too.
  int32_t texture;
};

/// How it would look at each half-size pixel of a frame. Cell (x, y) itself lies at (2 x, 2 y).
using Appearance = Plane<Look>;

Appearance appearance_of(Context& context, const HalfFrame& half);

}  // namespace geoflow
