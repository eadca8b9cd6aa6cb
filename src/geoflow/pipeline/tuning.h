#pragma once

/// When frames are halved, when the matcher runs again, and when they are not believed. Lengths
/// are in pixels.

#include <cstddef>

namespace geoflow::tuning {

/// Frames are soft below this Detail::sharpness(). Sharp ones reach 0.65 or more, and those frames
/// at twice their size 0.6 at most.
constexpr double kSoftBelow = 0.625;
/// Smaller frames keep their size: motion blur would move them to and fro across that limit.
constexpr size_t kFewestSoftPixels = 600'000;
constexpr int kShortestShrunkSide = 64;

/// In enlarging, colours count only where the motions differ by this across both diagonals.
constexpr float kBoundaryPx = 1;
constexpr float kEnlargingColour = 12;  ///< A pixel this far off in colour counts a quarter.
/// Each halving multiplies the confidence's odds by this, since 1 px is half as much.
constexpr float kHalvingOdds = 0.4F;

// The verdict on a cut. Most real pairs have logits above the first, and cuts below the second.
constexpr float kSurelyRelatedLogit = 7.5F;
constexpr float kSurelyCutLogit = -4;
constexpr float kRelatedLogit = 3.5F;  ///< Where the gradients say nothing either way.
// Between those, the correlation of the gradients along the flow decides if it lies outside these.
constexpr double kLeastCorrelation = 0.15;
constexpr double kStillSceneCorrelation = 0.85;
// A flow that leaves less than the first share of the gradients' change is no chance. One that
// leaves more than the second is, unless it stands still.
constexpr double kUnexplainedShare = 0.7;
constexpr double kChanceShare = 0.9;

// Shares of confident matches. On the thumbnails unrelated frames reach 0.05, rotated ones 0.23,
// and the most blurred real pairs 0.26. At full size, rotated frames stay under 0.01.
constexpr float kUnrelatedBelowShare = 0.06F;
constexpr float kRotationBelowShare = 0.2F;  ///< At full size. With more, no rotation is tried.
/// All rotations and scales are tried below this share on the thumbnails, plus kFineShareWorth
/// times the other.
constexpr float kSearchRotationsBelowShare = 0.37F;
constexpr float kFineShareWorth = 10;
/// The thumbnails' motion is a rotation or scale if its slopes are above this.
constexpr float kRotationStretch = 0.25F;
/// A rotation and scale must multiply the share by this.
constexpr float kRotationGain = 1.5F;
/// It is refined this many levels below the top, before the search on the finest level.
constexpr int kRotationBelowTop = 3;

// The second search runs if kStretchedShare of the frame has no match nearby, and moves with slopes
// above kStretch. Its matches are taken where the slopes are above half of that.
constexpr float kStretch = 0.1F;
constexpr float kStretchedShare = 0.1F;
constexpr int kStretchedGapCells = 2;
constexpr float kStretchReachPx = 40;  ///< Of the fit that is its prior.

// Given matches are filled up if kHoleShare of the frame lies kHoleCells or more from any of them.
constexpr int kHoleCells = 4;
constexpr float kHoleShare = 0.11F;
/// With this many matches a pixel, the matcher has looked everywhere, and its holes are occlusions.
constexpr float kDenseMatches = 0.02F;
/// Within this many cells of a given match, the matcher adds none.
constexpr int kGivenCells = 1;
/// The fit that is the prior of the filling is wide: a wrong bend in it would spoil the search.
constexpr float kHoleReachPx = 500;

/// Frame 2 is set aside if less than this share of the textured matches is photo-consistent.
constexpr float kLeastConsistentShare = 0.2F;
constexpr int kMostProbes = 96;   ///< Matches that are tested.
constexpr int kFewestJudged = 8;  ///< With fewer of them textured, frame 2 is believed.
/// Between the points of a patch. It is wide, so that a match a pixel or two off still correlates.
constexpr float kProbeStepPx = 3;
constexpr float kFlatDeviation = 1.5F;  ///< A patch whose intensity deviates less has no texture.
/// A match is photo-consistent if it correlates better than this,
constexpr float kConsistentCorrelation = 0.5F;
/// unless it is longer than this, and zero motion leaves a tenth of its mismatch.
constexpr float kStillPx = 2;
/// Where zero motion correlates this well at every probe, nothing moves.
constexpr float kStillCorrelation = 0.98F;

/// The lower efforts run this many fifths of the warps, rounded up.
constexpr int kFastWarpFifths = 1;

}  // namespace geoflow::tuning
