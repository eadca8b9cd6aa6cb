#pragma once

/// Compares the 8 x 8 pixels around a cell with frame 2, at half size and less their means.

#include "geoflow/frame/half_frame.h"
#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// What the frames say about each sample.
///
/// A mismatch is the deviation of the two patches' difference over that of the patches: near 0 for
/// the right motion, 1 for unrelated patches, and 1/2 for two that are flat.
struct Evidence {
  Evidence(Context& context, cv::Size grid)
      : corner(cell_plane(context, grid)),
        contrast(cell_plane(context, grid)),
        mismatch(cell_plane(context, grid)),
        rival_mismatch(cell_plane(context, grid)),
        shade(cell_plane(context, grid)) {}

  Plane<float> corner;    ///< The structure tensor's smaller eigenvalue, in (levels / px)^2.
  Plane<float> contrast;  ///< The luminance's variance, in levels^2.
  Plane<float> mismatch;  ///< Under the sample's motion.
  /// Under the motion of the cell's model where that is another one, else 0. Where the model
  /// leaves the frame, the same as `mismatch`: then frame 2 cannot tell the two apart.
  Plane<float> rival_mismatch;
  Plane<float> shade;  ///< How much the mean luminance differs at the target, in levels.
};

/// Sets `corner` and `contrast`.
void measure_texture(Context& context, const HalfFrame& frame1, const Samples& samples,
                     Evidence& evidence);

/// Corrects each sample by one Lucas-Kanade step, of at most `longest_step` pixels each way, and
/// sets `mismatch`. The patch is stretched by the slopes of `models`. A sample whose target lies
/// outside the frame stays as it is.
void track_samples(Context& context, const HalfFrame& frame1, const HalfFrame& frame2,
                   const Models& models, float longest_step, Samples& samples, Evidence& evidence);

/// Sets `rival_mismatch`, which lets the model take a step as well.
void track_rivals(Context& context, const HalfFrame& frame1, const HalfFrame& frame2,
                  const Models& models, const Samples& samples, Evidence& evidence);

}  // namespace geoflow
