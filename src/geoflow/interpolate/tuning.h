#pragma once

/// The robust method's constants. Lengths are in pixels and intensities in 0-255. The network was
/// trained with them, so a change needs a new training, unless to kOptionPower or the upsampling's.

#include <utility>

namespace geoflow::tuning {

/// An affine dominant motion must fit this many times better than a translation.
constexpr float kAffineGain = 4;
/// Matches in one cell within this distance are averaged; it spans a step of a 3 px grid.
constexpr float kSameMotionPx = 5;
/// Matches that all lie this near to the dominant motion are that motion.
constexpr float kExactPx = 0.02F;

// Two samples are half alike if their motions differ by the hypotenuse of kAlikePx and
// kAlikeSlope times their distance.
constexpr float kAlikePx = 2.5F;
constexpr float kAlikeSlope = 0.15F;

constexpr float kFirstReachPx = 24;  ///< Of the fit before the first round.
constexpr float kRoughRidge = 50;    ///< Of such a fit, in px^2.

/// How many cells away each round looks for a rival, along the axes and the diagonals; at 0 it does
/// not. The rows' padding allows 16.
constexpr std::pair<int, int> kRivalCells[] = {{8, 3}, {2, 5}, {5, 0}, {0, 3}};
constexpr float kRivalPx = 1.2F;   ///< A rival differs by more than this from the cell's model.
constexpr float kUnseenError = 9;  ///< The error in luminance of a rival that leaves the frame.

constexpr float kStepDamping = 0.022F;  ///< In 1 / px^2, times the patches' squared difference.
constexpr float kLongestStepPx = 2;     ///< One half-size pixel: the gradient holds no further.

/// Up to these slopes one window of frame 2 serves a whole patch.
constexpr float kGentleSlope = 0.25F;

// Below these a feature stops being a logarithm.
constexpr float kLeastIntensity = 0.15F;
constexpr float kLeastPx = 0.2F;
constexpr float kLeastEdge = 0.01F;
constexpr float kLeastSlope = 3e-3F;
constexpr float kLeastRootWeight = 3e-3F;
constexpr float kLeastGain = 0.05F;

constexpr float kLeastStepCost = 0.004F;
/// An option scales a cost or a reach by this power of its ratio to its default. The network was
/// trained at the defaults, so a higher one makes the presets worse.
constexpr float kOptionPower = 0.125F;

// In upsampling, the frames are asked where the models around a pixel differ by over the first.
constexpr float kUpsamplingBoundaryPx = 1;
constexpr float kUpsamplingColour = 8.2F;  ///< A cell this far off in colour counts a quarter,
constexpr float kUpsamplingMismatch = 4;   ///< and a model whose target is this far off, half.

}  // namespace geoflow::tuning
