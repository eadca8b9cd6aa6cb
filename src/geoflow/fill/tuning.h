#pragma once

/// The constants of the slanted means and of the guide's colours. Intensity runs from 0 to 255.

#include <array>

#include "geoflow/fill/colours.h"

namespace geoflow {

/// The two geodesic kernels. One keeps the detail among dense samples; the other crosses gaps and
/// texture, but no sharp edge.
constexpr StepCost kNear = {.power = 2, .allowance = 0, .length = 50};
constexpr StepCost kFar = {.power = 3, .allowance = 1, .length = 2};

/// The far kernel's weight against the near one's. It takes over some 20 px from a sample.
constexpr float kFarShare = 1e-4F;

/// A run of average_similar(), with its colour scale as a multiple of sigma_r.
struct Averaging {
  Window window;
  float colour_scale;
};
constexpr Averaging kDenoising = {{2, 1}, 1.5F};
constexpr std::array<Averaging, 2> kSharing = {{{{2, 4}, 1}, {{2, 2}, 1}}};
constexpr Averaging kSoftening = {{1, 1}, 8};

/// A change this many times steeper than the image's median is a jump rather than a slope.
constexpr float kJumpRatio = 3;

/// Shrinks a slope towards 0 where the centroids hardly move. Steady movement weighs about 0.3.
constexpr float kRidge = 0.03F;

/// A centroid that moves less than this, in px^2 a step, shows rounding rather than steepness.
constexpr float kLeastMovement = 0.01F;

// Of levelled_colours().
constexpr float kBlack = 20;    ///< Added to the intensity, for the noise in the dark.
constexpr float kMiddle = 120;  ///< The intensity, with that, whose contrast stays.
constexpr float kBrightnessWeight = 0.65F;

}  // namespace geoflow
