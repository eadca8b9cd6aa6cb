#pragma once

/// The constants of the occlusion masks. A feature of size x counts as x / (x + half).

namespace geoflow::occlusion {

/// From a logistic regression on twelve Sintel masks. A pixel is hidden where the weighted features
/// exceed the threshold, which is set for the best F1 score.
struct Weights {
  float uncovered;
  float inconsistency;
  float difference;
  float structure;
  float threshold;
};
constexpr Weights kWithFrames = {1.9F, 2.3F, 2.2F, 3.9F, 4.0F};
constexpr Weights kWithoutFrames = {2.6F, 4.0F, 0, 0, 2.1F};

/// Longer motions are less exact, so the forward-backward error's half grows by a share of their
/// length.
constexpr float kInconsistencyHalfPx = 1;
constexpr float kInconsistencyHalfShare = 0.05F;

constexpr float kDifferenceHalf = 8;
constexpr float kStructureHalf = 3;  ///< Of the difference's gradient, a pixel.
constexpr float kBlurPx = 0.7F;      ///< Hides noise, and the blur of resampling.
constexpr int kExposureStepPx = 8;   ///< Between the pixels that the exposure is taken from.

}  // namespace geoflow::occlusion
