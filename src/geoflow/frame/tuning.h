#pragma once

/// The constants of the pyramid and its descriptors. Intensity runs from 0 to 255.

namespace geoflow::tuning {

/// On the top level the smaller frame has at most this many pixels,
constexpr double kTopLevelPixels = 1000;
/// and there are at most this many pairs of pixels to compare.
constexpr double kTopLevelPairs = 1e8;

/// A fast search ends at half size, if the top level is above this.
constexpr int kFastAboveTop = 2;

/// On this many of the finest levels a descriptor's taps lie 2 pixels apart, and above them 1.
/// Wider descriptors make objects grow into their background.
constexpr int kWideTapLevels = 3;

/// Added to the local contrast, in intensity / px, so that noise in flat areas stays faint.
/// It is multiplied by the frame's exposure.
constexpr float kFaintGradient = 1.5F;

/// A stretch whose coarse second differences have this energy counts a quarter in a frame's Detail.
constexpr double kTexturedEnergy = 400;

/// Between the 1st and the 99th percentile of a frame whose exposure is 1.
constexpr float kUsualRange = 180;
constexpr float kLeastExposure = 0.1F;  ///< Below this the rounding to bytes would show.
/// Added to the variance of each frame's intensity, so that flat frames keep a gain of 1.
constexpr double kFaintVariance = 1;

}  // namespace geoflow::tuning
