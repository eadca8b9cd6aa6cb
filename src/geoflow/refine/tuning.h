#pragma once

/// The refinement's constants. Lengths are in pixels and intensity runs from 0 to 255.

namespace geoflow::tuning {

// From EpicFlow's scale of the options to ours. The interpolation is already good to a fraction of
// a pixel, so the frames need less blur: kSigmaScale * sqrt(sigma).
constexpr float kSigmaScale = 0.7F;
constexpr float kAlphaScale = 1.5F;
/// Smoothness also gets this multiple of the data terms' weights, times the share of the frames'
/// gradients that is noise. So even a low alpha does not fit the noise.
constexpr float kNoiseSmoothness = 5;

// A link's stiffness falls by a factor of e over this much of an edge.
constexpr float kGradientStop = 0.02F;       ///< For each unit of the intensity gradient,
constexpr float kGradientStopAlone = 0.04F;  ///< the same with no edge map,
constexpr float kEdgeStop = 2;               ///< and for an edge of strength 1.

/// Added to a squared image derivative before dividing by it, so that flat areas stay quiet.
constexpr float kFlatImage = 0.01F;
/// And so is the square of this multiple of the frames' noise.
constexpr float kFlatNoise = 0.5F;

/// The data terms count half where the neighbours' flow differs from a pixel's by about this.
constexpr float kRoughPx = 0.25F;

// Below these the robust penalties are quadratic.
constexpr float kDataKneePx = 0.05F;
constexpr float kFlowKnee = 0.01F;  ///< In px / px.
/// Beyond this slope, smoothness pulls less and less, so a thin layer keeps its own motion.
constexpr float kFlowJump = 1;

// Detail settles sooner than an error that a large area shares. So a spare warp runs only while two
// rows in three still shift by this.
constexpr float kSettledPx = 0.04F;
constexpr int kSpareWarps = 4;  ///< The interpolation leaves little to refine.

/// Red-black sweeps of one warp. More gain nothing: linearising again is worth more.
constexpr int kSweeps = 6;
constexpr int kFewestSweeps = 5;  ///< With under five warps.
constexpr float kOverRelaxation = 1.95F;

/// Added to the diagonal. Where the frames say nothing, it keeps the interpolated flow from being
/// smoothed away.
constexpr float kDamping = 1.5F;
constexpr float kDataDamping = 1e-3F;  ///< So is this share of the data term, against rounding.

/// The linearisation holds no further than this, in each direction.
constexpr float kLongestUpdatePx = 1;

// The slopes that smoothness expects.
constexpr float kFlatBendPx = 0.2F;   ///< Such a bend within 4 px counts a quarter.
constexpr int kSlopeReachBlocks = 4;  ///< They are means over this many blocks each way.
constexpr float kFaintSlope = 0.03F;  ///< One of this size counts half: it may be an error.

}  // namespace geoflow::tuning
