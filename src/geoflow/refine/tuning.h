#pragma once

/// The refinement's constants. Lengths are in pixels and luminance in 0-255 levels.

namespace geoflow::tuning {

// From EpicFlow's scale of the options to ours. The interpolation is already good to a fraction of
// a pixel, so the frames need less blur: kSigmaScale * sqrt(sigma).
constexpr float kSigmaScale = 0.65F;
constexpr float kAlphaScale = 2.25F;

// A link's stiffness falls by a factor of e over this much of an edge.
constexpr float kGradientStop = 0.02F;       ///< For each level / px of luminance gradient,
constexpr float kGradientStopAlone = 0.04F;  ///< the same with no edge map,
constexpr float kEdgeStop = 2;               ///< and for an edge of strength 1.

/// Added to a squared image derivative before dividing by it, so that flat areas stay quiet.
constexpr float kFlatImage = 0.01F;

// Below these the robust penalties are quadratic.
constexpr float kDataKneePx = 0.05F;
constexpr float kFlowKnee = 0.005F;  ///< In px / px.

/// Red-black sweeps of one warp. More gain nothing: linearising again is worth more.
constexpr int kSweeps = 8;
constexpr float kOverRelaxation = 1.92F;

/// Added to the diagonal, as it is and as a share of the data term. It keeps each pixel's matrix
/// invertible with no smoothness and no texture.
constexpr float kDamping = 1e-3F;

/// The linearisation holds no further than this, in each direction.
constexpr float kLongestUpdatePx = 1;

}  // namespace geoflow::tuning
