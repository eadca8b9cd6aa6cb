#pragma once

/// The robust method works on cells of 4 x 4 pixels. These are the fields that its steps share.

#include <opencv2/core/types.hpp>

#include "geoflow/core/affine_motion.h"
#include "geoflow/core/context.h"
#include "geoflow/core/plane.h"
#include "geoflow/frame/half_frame.h"

namespace geoflow {

/// One float a cell, at first zero.
inline Plane<float> cell_plane(Context& context, cv::Size grid) {
  return {context.arena, grid.width, grid.height};
}

/// At most one match a cell. Everything is zero in a cell without one.
struct Samples {
  cv::Size grid;
  AffineMotion reference;  ///< The dominant motion. Without it in the sums, it fits exactly.
  Plane<float> present;    ///< 1 or 0.
  Plane<float> score;      ///< The matcher's, or 0 if it gave none.
  Plane<float> dx, dy;     ///< The start, from the centre of the cell.
  Plane<float> u, v;       ///< The motion, less `reference`.
};

/// An affine motion for each cell: (u, v) at its centre, less Samples::reference, and the slopes.
/// The ends of a row repeat into the padding.
struct Models {
  Models(Context& context, cv::Size grid) {
    for (Plane<float>* plane : {&u, &v, &ux, &uy, &vx, &vy, &support, &residual, &distance}) {
      *plane = cell_plane(context, grid);
    }
  }

  Plane<float> u, v, ux, uy, vx, vy;
  Plane<float> support;   ///< The weight behind the model.
  Plane<float> residual;  ///< Its mean squared residual, in px^2.
  Plane<float> distance;  ///< Squared, from the cell to the centroid of that weight.
};

}  // namespace geoflow
