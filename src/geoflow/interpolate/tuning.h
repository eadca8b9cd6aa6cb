#pragma once

/// The robust method's constants. Lengths are in pixels and colours in 0-255 levels. They are
/// what the "sintel" preset gives; docs/method.md says how they were chosen and checked.

namespace geoflow {

/// What one step between cells costs a weight, as a natural logarithm.
struct Kernel {
  float edge;    ///< Times the edge cost.
  float jump;    ///< Times the motion boundary.
  float spread;  ///< For any step.
};

/// One round's terms in the log-odds that a sample is right; see confidence.h.
struct Odds {
  float bias = 0;
  float agreement = 0;
  float residual = 0;
  float support = 0;
  float company = 0;
};

namespace tuning {

// The options at which the kernels below hold. Each scales its kernel by a square root.
constexpr float kOutlierReach = 25;
constexpr float kFitReach = 160;
constexpr float kEdgeFirmness = 1.1F;

// The three fits. The first sees past edges, to catch clusters of wrong matches; the second keeps
// to one motion, to win back small objects; the last is the result.
constexpr Kernel kWideKernel{.edge = 0.2F, .jump = 0, .spread = 0.015F};
constexpr Kernel kLocalKernel{.edge = 1.5F, .jump = 8, .spread = 0.02F};
constexpr Kernel kFinalKernel{.edge = 1.5F, .jump = 10, .spread = 0.015F};
/// Crowded sub-pixel matches need less averaging: the final spread is this many times larger.
constexpr float kFineSpreadFactor = 15;

// The odds before any fit, after the wide one and after the local one.
constexpr Odds kFirstOdds{.bias = -0.7F, .agreement = 8};
constexpr Odds kWideOdds{.bias = 0.7F, .agreement = 6, .residual = 0.45F};
constexpr Odds kLocalOdds{
    .bias = 0.5F, .agreement = 2.7F, .residual = 1.3F, .support = 0.75F, .company = 0.25F};

// Terms of every round, each times a logarithm.
constexpr float kCornerOdds = 0.3F;     ///< For: a corner pins a match down.
constexpr float kContrastOdds = 0.15F;  ///< Against: contrast without a corner is an object's rim.
constexpr float kMismatchOdds = 0.5F;
constexpr float kRivalOdds = 3;
constexpr float kSlowerOdds = 0.3F;  ///< Against: glare, fog and noise draw matches to rest.
// Below these floors a smaller value says nothing more.
constexpr float kLeastCorner = 1e-4F;
constexpr float kLeastContrast = 0.1F;
constexpr float kLeastMismatch = 0.05F;
constexpr float kStillPx = 2;
constexpr float kLeastSupport = 0.05F;

/// A weight is the probability to this power, since one wrong match can spoil a least-squares fit.
constexpr float kSharpness = 5;
/// Samples without neighbours are harder to judge, and get this power. It rises to kSharpness at
/// a crowding of kCrowded.
constexpr float kSharpnessAlone = 1.5F;
constexpr float kCrowded = 0.4F;

// Two motions are alike within so many pixels plus a share of their length.
constexpr float kNeighbourPx = 2.5F;
constexpr float kNeighbourShare = 0.08F;
constexpr float kResidualPx = 1.5F;
constexpr float kResidualShare = 0.03F;
/// A neighbour less alike than this, from 0 to 1, counts against a sample.
constexpr float kLeastLikeness = 0.3F;
/// A sample further than this from its model is another motion.
constexpr float kRivalPx = 4;
/// Such a sample must have a mismatch this many times smaller than the model's.
constexpr float kRivalMargin = 1.6F;
/// Matches in one cell within this distance are averaged; it spans a step of a 3 px grid.
constexpr float kSameMotionPx = 5;

// Tracking.
constexpr float kNoiseLevels = 0.4F;    ///< Patches with less contrast count as flat.
constexpr float kStepDamping = 0.025F;  ///< In 1 / px^2, times the patches' squared difference.
constexpr float kLongestStepPx = 2;     ///< One half-size pixel: the gradient holds no further.

// Edge costs.
constexpr float kColourCost = 0.01F;       ///< For a level of change, beside an edge map.
constexpr float kColourCostAlone = 0.06F;  ///< The same without one.
constexpr float kFaintLevels = 5;          ///< A change of this size counts half.
constexpr float kTextureLevels = 30;       ///< So does one amid changes of this size.

// Motion boundaries.
constexpr float kNearestStep = 0.004F;   ///< The length of a step without an edge, in edge costs.
constexpr float kNearestDoubt = 0.008F;  ///< A sample starts at this distance over its weight.
constexpr float kJumpPx = 11;            ///< Motions this far apart are half a boundary,
constexpr float kJumpSlope = 0.4F;       ///< plus this for each pixel between their samples.

// The ridge on a fit's slopes, in px^2: a constant, plus a multiple of the residual's variance.
constexpr float kRidge = 2;
constexpr float kRidgePerVariance = 0.7F;

/// In upsampling, a cell this far from a pixel in colour counts a quarter.
constexpr float kUpsamplingLevels = 16;

/// An affine dominant motion must fit this many times better than a translation.
constexpr float kAffineGain = 4;

}  // namespace tuning
}  // namespace geoflow
