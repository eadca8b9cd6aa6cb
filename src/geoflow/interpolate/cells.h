#pragma once

/// The robust method works on cells of 4 x 4 pixels. These are the fields that its steps share.

#include <opencv2/core/types.hpp>

#include "geoflow/core/affine_motion.h"
#include "geoflow/core/context.h"
#include "geoflow/core/plane.h"
#include "geoflow/frame/cell_grid.h"

namespace geoflow {

/// One float a cell, at first zero, with two rows of zeros above and below.
inline Plane<float> cell_plane(Context& context, cv::Size grid) {
  return {context.arena, grid.width, grid.height, 2};
}

/// At most one match a cell. Everything is zero in a cell without one.
struct Samples {
  cv::Size grid;
  AffineMotion reference;  ///< The dominant motion. Without it in the sums, it fits exactly.
  Plane<float> present;    ///< 1 or 0.
  Plane<float> dx, dy;     ///< The start, from the centre of the cell.
  Plane<float> u, v;       ///< The motion, less `reference`.
};

/// An affine motion for each cell: (u, v) at its centre, less Samples::reference, and the slopes.
struct Models {
  Models(Context& context, cv::Size grid)
      : u(cell_plane(context, grid)),
        v(cell_plane(context, grid)),
        ux(cell_plane(context, grid)),
        uy(cell_plane(context, grid)),
        vx(cell_plane(context, grid)),
        vy(cell_plane(context, grid)),
        support(cell_plane(context, grid)),
        company(cell_plane(context, grid)) {}

  Plane<float> u, v, ux, uy, vx, vy;
  Plane<float> support;  ///< The weight of the samples behind the model.
  Plane<float> company;  ///< The same, by the weights that they had before any fit.
};

/// A value for each step between neighbouring cells, laid out as in Affinities.
struct Steps {
  Steps(Context& context, cv::Size grid)
      : left(cell_plane(context, grid)), up(cell_plane(context, grid)) {}

  Plane<float> left, up;
};

}  // namespace geoflow
