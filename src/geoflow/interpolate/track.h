#pragma once

#include "geoflow/interpolate/half_frame.h"

namespace geoflow {

/// What the frames say about each sample, from the 8 x 8 pixels around its cell.
struct Evidence {
  Evidence(Context& context, cv::Size grid)
      : corner(cell_plane(context, grid)),
        contrast(cell_plane(context, grid)),
        mismatch(cell_plane(context, grid)),
        chroma(cell_plane(context, grid)) {}

  Plane<float> corner;    ///< The structure tensor's smaller eigenvalue, in (levels / px)^2.
  Plane<float> contrast;  ///< The luminance's variance, in levels^2.
  Plane<float>
      mismatch;  ///< Variance of the difference to frame 2, over the sum of both variances.
  Plane<float> chroma;
};

void track(Context& context, const HalfFrame& frame1, const HalfFrame& frame2, const Models& models,
           bool move, Samples& samples, Evidence& evidence);

}  // namespace geoflow
