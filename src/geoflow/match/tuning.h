#pragma once

/// The matcher's constants. Lengths are in pixels of the level at hand.

#include <array>

namespace geoflow::tuning {

/// How hard a level is searched.
struct LevelEffort {
  int spacing;  ///< Between seeds.
  int sweeps;
  int radius;  ///< Of the first random step; each further one has half, down to 2.
  int reseed_tries;
};
/// From level 0 up; the last holds for all further levels.
using Efforts = std::array<LevelEffort, 4>;
/// Coarse levels are cheap, and a motion that they miss is lost.
constexpr Efforts kFullEfforts = {{{4, 2, 0, 0}, {4, 3, 2, 0}, {2, 2, 16, 48}, {2, 4, 32, 48}}};
/// For a search that ends at half size.
constexpr Efforts kFastEfforts = {{{}, {2, 2, 2, 0}, {2, 2, 16, 48}, {2, 4, 32, 48}}};
/// For frames that a motion prior has nearly aligned.
constexpr Efforts kNearEfforts = {{{4, 2, 0, 0}, {2, 1, 0, 0}, {2, 3, 4, 0}, {2, 4, 16, 0}}};

/// On level 0, a consistent seed with a lower distance is left alone after the first sweep.
/// That one must try all seeds: on a repeated pattern, both directions can agree on a wrong period.
constexpr int kSureDistance = 1800;

/// A distance counts this share more for each pixel of motion at level 0. Where nothing matches
/// well, the best of many far places would otherwise beat the right one by chance.
constexpr float kMotionCost = 0.0012F;
/// Motions this near each other, along both axes together, lie in one minimum of the distance.
constexpr int kSameMinimumPx = 3;

/// The tolerance of the forward-backward check on level 0. It is half that above.
constexpr float kForwardBackwardPx = 2.2F;

// Neighbouring matches within kComponentPx of each other's motion form a connected component. Its
// scores must add up to kLeastComponent, plus kComponentPerPx for each pixel of motion at level 0.
constexpr float kComponentPx = 2.5F;
constexpr float kLeastComponent = 1;
constexpr float kComponentPerPx = 0.03F;

// A match is dropped if its score is under kOutweighedShare of that of the match of quarter size at
// its place, and their motions differ by over kContradictionPx. Only on level 0: the others do not
// see a sensor's pattern.
constexpr float kOutweighedShare = 0.6F;
constexpr float kContradictionPx = 1.5F;

/// The thumbnails lie this many levels below the top.
constexpr int kThumbnailBelowTop = 2;

/// Chance seldom gives a higher score.
constexpr float kConfidentScore = 0.3F;

// The steps of the search for a rotation and scale. The descriptors tolerate half of each.
constexpr float kAngleStepDegrees = 30;
constexpr float kZoomStep = 1.5F;

/// A seed tries the motions of others up to this many cells away. The rows' padding must cover it.
constexpr int kFarCells = 8;

/// The largest sub-pixel offset from a best motion.
constexpr float kLargestOffsetPx = 0.75F;

}  // namespace geoflow::tuning
