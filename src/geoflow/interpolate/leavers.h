#pragma once

/// Cells that leave the frame have no matches, and their models carry on linearly from those that
/// have. Where the camera advances, the motion grows faster than that. With z1 and z2 a point's
/// offsets from the epipole in the two frames,
///
///   nearness = 1 - z1 / z2
///
/// is the camera's step over the point's depth, and that is affine on every plane. As a complex
/// number it also holds what runs across the rays.

#include <functional>

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// Fits models to samples with the given weights.
using Fit =
    std::function<void(const Samples& samples, const Plane<float>& weights, Models& models)>;

/// If an advance through a rigid scene explains `models`, fits the samples' nearness and gives the
/// cells that leave the frame the motion that follows from it.
void extend_to_leavers(Context& context, const Samples& samples, const Plane<float>& weights,
                       const Fit& fit, Models& models);

}  // namespace geoflow
