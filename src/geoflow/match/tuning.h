#pragma once

/// The matcher's constants. Lengths are in pixels of the level at hand, and luminance in 0-255
/// levels.

#include <array>

namespace geoflow::tuning {

/// On this many of the finest levels a descriptor's taps lie 2 pixels apart, and above them 1.
/// Wider descriptors make objects grow into their background.
constexpr int kWideTapLevels = 3;

/// Added to the local contrast, in levels / px, so that noise in flat areas stays faint.
constexpr float kFaintGradient = 1.5F;

/// How hard a level is searched.
struct Effort {
  int sweeps;
  int radius;  ///< Of the first random step; each further one has half, down to 2.
  int lost_tries;
};
/// From level 0 up; the last holds for all further levels.
using Efforts = std::array<Effort, 4>;
/// Coarse levels are cheap, and a motion that they miss is lost.
constexpr Efforts kFullEfforts = {{{2, 0, 0}, {3, 2, 0}, {3, 32, 48}, {6, 32, 48}}};
/// For frames that a guide has nearly aligned.
constexpr Efforts kNearEfforts = {{{2, 0, 0}, {2, 0, 0}, {3, 4, 0}, {4, 16, 0}}};

/// A distance counts this share more for each pixel of motion at level 0. Where nothing matches
/// well, the best of many far places would otherwise beat the right one by chance.
constexpr float kMotionCost = 0.0012F;

/// The way back must end this near to the start, in pixels of level 0, and half that above.
constexpr float kReturnPx = 2.2F;

// Neighbouring matches within kIslandPx of each other's motion form an island. Its scores must add
// up to kLeastIsland, plus kIslandPerPx for each pixel of motion at level 0.
constexpr float kIslandPx = 2.5F;
constexpr float kLeastIsland = 1;
constexpr float kIslandPerPx = 0.03F;

/// Chance seldom gives a higher score.
constexpr float kSureScore = 0.3F;

}  // namespace geoflow::tuning
