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

/// How many cells away a vote's lenders lie, on each side: two on the axes and two on the
/// diagonals.
struct VoteReach {
  int straight[2];
  int diagonal[2];
};

namespace tuning {

// The options at which the kernels below hold. Each scales its kernel by a square root.
constexpr float kOutlierReach = 25;
constexpr float kFitReach = 160;
constexpr float kEdgeFirmness = 1.1F;

// The three fits. The first sees past edges, to catch clusters of wrong matches; the second keeps
// to one motion, to win back small objects; the last is the result.
constexpr Kernel kWideKernel{.edge = 0.71F, .jump = 0, .spread = 0.0093F};
constexpr Kernel kLocalKernel{.edge = 3.4F, .jump = 5.4F, .spread = 0.019F};
constexpr Kernel kFinalKernel{.edge = 2.9F, .jump = 10, .spread = 0.017F};
/// Matches that scatter by this much get twice the final spread.
constexpr float kPrecisePx = 0.076F;
/// Without frame 2 the matches keep their noise. Edges then cost this share, to average more.
constexpr float kUntrackedFirmness = 0.4F;
/// At this share of cells with a sample, edges and boundaries cost half.
constexpr float kHalfFirmDensity = 0.0046F;
/// The share of a density that reaches 32 pixels further.
constexpr float kDensityKeep = 0.75F;

/// An affine dominant motion must fit this many times better than a translation.
constexpr float kAffineGain = 4;

// The odds before any fit, after the wide one and after the local one.
constexpr Odds kFirstOdds{.bias = -0.91F, .agreement = 34};
constexpr Odds kWideOdds{.bias = 1.2F, .agreement = 7.8F, .residual = 0.75F};
constexpr Odds kLocalOdds{
    .bias = 0.45F, .agreement = 1.9F, .residual = 1.1F, .support = 0.41F, .company = 0.092F};

// Terms of every round, each times a logarithm.
constexpr float kCornerOdds = 0.24F;    ///< For: a corner pins a match down.
constexpr float kContrastOdds = 0.24F;  ///< Against: without a corner it is an object's rim.
constexpr float kMismatchOdds = 1.1F;
constexpr float kRivalOdds = 2.7F;
constexpr float kSlowerOdds = 0.39F;   ///< Against: glare, fog and noise draw matches to rest.
constexpr float kShadeOdds = 1;        ///< Against: a target that is lighter or darker,
constexpr float kShadeLevels = 7.9F;   ///< from about this much.
constexpr float kUnusualOdds = 0.42F;  ///< Against: a motion far from the dominant one,
constexpr float kUnusualPx = 100;      ///< from about this far.
// Below these floors a smaller value says nothing more.
constexpr float kLeastCorner = 8.2e-05F;
constexpr float kLeastContrast = 0.12F;
constexpr float kLeastMismatch = 0.041F;
constexpr float kStillPx = 1.6F;
constexpr float kLeastSupport = 0.042F;

/// A weight is the probability to this power, since one wrong match can spoil a least-squares fit.
constexpr float kSharpness = 3.8F;

// Two motions are alike within so many pixels plus a share of their length.
constexpr float kNeighbourPx = 1.1F;
constexpr float kNeighbourShare = 0.13F;
constexpr float kResidualPx = 1;
constexpr float kResidualShare = 0.044F;
/// A neighbour less alike than this, from 0 to 1, counts against a sample.
constexpr float kLeastLikeness = 0.51F;
// Below a density of kSparse, the nearest samples stand in for the neighbours. They are alike
// within kFarPx plus kFarSlope of their distance, and count against a sample below kFarLikeness.
constexpr float kSparse = 0.1F;
constexpr int kFarNeighbours = 12;
constexpr float kFarPx = 5;
constexpr float kFarSlope = 0.14F;
constexpr float kFarLikeness = 0.16F;
constexpr float kFarGain = 0.81F;  ///< Their agreement counts this many times.
/// A sample further than this from its model is another motion.
constexpr float kRivalPx = 2.2F;
/// Such a sample must have a mismatch this many times smaller than the model's.
constexpr float kRivalMargin = 1.4F;
/// Matches in one cell within this distance are averaged; it spans a step of a 3 px grid.
constexpr float kSameMotionPx = 5.1F;

// Tracking.
constexpr float kNoiseLevels = 0.5F;    ///< Patches with less contrast count as flat.
constexpr float kStepDamping = 0.022F;  ///< In 1 / px^2, times the patches' squared difference.
constexpr float kLongestStepPx = 2;     ///< One half-size pixel: the gradient holds no further.

// Edge costs.
constexpr float kColourCost = 0.014F;       ///< For a level of change, beside an edge map.
constexpr float kColourCostAlone = 0.044F;  ///< The same without one.
constexpr float kFaintLevels = 8.2F;        ///< A change of this size counts half.
constexpr float kTextureLevels = 26;        ///< So does one amid changes of this size.

// Motion boundaries.
constexpr float kNearestStep = 0.0026F;  ///< A step without an edge, in edge costs.
constexpr float kNearestDoubt = 0.011F;  ///< A sample starts at this distance over its weight.
constexpr float kJumpPx = 8.2F;          ///< Motions this far apart are half a boundary,
constexpr float kJumpSlope = 0.24F;      ///< plus this for each pixel between their samples.

// The ridge on a fit's slopes, in px^2: a constant, plus multiples of the residual's variance and
// of the squared distance to the samples' centre.
constexpr float kRidge = 0.92F;
constexpr float kRidgePerVariance = 0.6F;
constexpr float kRidgeAway = 0.001F;

/// In upsampling, a cell this far from a pixel in colour counts a quarter.
constexpr float kUpsamplingLevels = 8.2F;

// The votes. The first reaches far, to clear whole patches; the second settles their outlines.
constexpr VoteReach kVotes[] = {{{5, 24}, {2, 11}}, {{1, 4}, {2, 7}}};
constexpr float kOpenVotePx = 1.2F;      ///< Lenders that differ by less leave no choice,
constexpr float kOpenVoteShare = 0.12F;  ///< plus this share of the motion.
constexpr float kMedianKnee = 0.17F;     ///< In px^2; nearer motions are averaged.

// Cells that leave the frame follow a rigid scene if they are kLeavingShare of it or more, and
// kRigidShare of the others move along rays from one epipole, within so many pixels plus a share.
constexpr float kLeavingShare = 0.02F;
constexpr float kRigidShare = 0.6F;
constexpr float kOffRayPx = 1;
constexpr float kOffRayShare = 0.05F;
// They begin to when they land this far inside the border, and do so fully this much further on.
constexpr float kLeaverMarginPx = 23;
constexpr float kLeaverRampPx = 21;
constexpr Kernel kNearnessKernel{.edge = 0.76F, .jump = 3.9F, .spread = 0.039F};

/// In a rough fit, a sample counts by how far its agreement exceeds this.
constexpr float kRoughAgreement = 0.1F;

}  // namespace tuning
}  // namespace geoflow
