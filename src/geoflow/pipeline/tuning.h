#pragma once

/// When the matcher runs again, and when a frame is not believed. Lengths are in pixels.

namespace geoflow::tuning {

// Shares of sure matches. On the thumbnails unrelated frames reach 0.05, turned ones 0.23, and the
// most blurred real pairs 0.26. At full size, turned frames stay under 0.01.
constexpr float kUnrelatedBelowShare = 0.06F;
constexpr float kTurnBelowShare = 0.2F;  ///< At full size. With more, no turn is looked for.
/// All turns are tried below this share on the thumbnails, plus kFineShareWorth times the other.
constexpr float kSearchTurnsBelowShare = 0.37F;
constexpr float kFineShareWorth = 10;
/// The thumbnails' motion is a turn if its slopes are above this.
constexpr float kTurnStretch = 0.25F;
/// A rotation and zoom must multiply the share by this.
constexpr float kTurnGain = 1.5F;

// The second search runs if kStretchedShare of the frame has no match nearby, and moves with slopes
// above kStretch. Its matches are taken where the slopes are above half of that.
constexpr float kStretch = 0.1F;
constexpr float kStretchedShare = 0.02F;
constexpr int kStretchedGapCells = 2;
constexpr float kStretchReachPx = 40;  ///< Of the fit that guides it.

// Given matches are filled up if kHoleShare of the frame lies kHoleCells or more from any of them.
constexpr int kHoleCells = 4;
constexpr float kHoleShare = 0.11F;
/// With this many matches a pixel, the matcher has looked everywhere, and its holes are occlusions.
constexpr float kDenseMatches = 0.02F;
/// Within this many cells of a given match, it alone speaks.
constexpr int kGivenCells = 1;
/// The fit that guides the filling is wide: a wrong bend in it would spoil the search.
constexpr float kHoleReachPx = 500;

/// Frame 2 is set aside if it bears out less than this share of the matches that it can judge.
constexpr float kLeastBorneOut = 0.2F;

}  // namespace geoflow::tuning
