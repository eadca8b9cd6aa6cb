#pragma once

#include "geoflow/frame/prepared_frame.h"
#include "geoflow/options.h"

namespace geoflow {

/// Moves `flow` towards the nearest minimum of
///
///     gamma * psi(gradient of frame 2 at the target - gradient of frame 1)
///   + delta * psi(frame 2 at the target - frame 1)
///   + alpha * stiffness * psi(gradient of the flow - its slopes over larger areas)
///
/// on blurred luminance, with robust penalties psi and the data terms normalised to pixels: the
/// energy of Revaud et al., "EpicFlow" (2015). Each warp linearises it and runs red-black
/// over-relaxation. Frame 2 is brought to frame 1's contrast, and derivatives within the frames'
/// noise count little. `trust` weighs each cell's data terms. It and `edges` may be empty. If it
/// `stops_early`, the last few warps, but never the first, are left out once the flow has settled.
void refine_variationally(Context& context, const PreparedFrame& frame1,
                          const PreparedFrame& frame2, const cv::Mat& edges,
                          const RefinementOptions& options, cv::Mat& flow,
                          const Plane<float>& trust = {}, bool stops_early = true);

}  // namespace geoflow
