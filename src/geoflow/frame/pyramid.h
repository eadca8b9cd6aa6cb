#pragma once

#include <array>

#include "geoflow/frame/descriptors.h"

namespace geoflow {

/// The luminance of one image, and its descriptors, at each level. Level l has 1 / 2^l of its
/// width and height.
struct Pyramid {
  /// The longest side that is allowed has one pixel on the last of these.
  static constexpr int kMostLevels = 17;

  cv::Size size() const { return {levels[0].width(), levels[0].height()}; }

  std::array<Luminance, kMostLevels> levels;
  std::array<Descriptors, kMostLevels> descriptors;  ///< From `finest` to `top`.
  int finest = 0;                                    ///< The level on which the search ends.
  int top = 0;
  float exposure = 1;  ///< See exposure_of().
};

/// The level on which every seed of either frame can afford to try every pixel of the other.
int top_level(cv::Size frame1, cv::Size frame2);

/// Builds the levels above the pyramid's top, up to a new one.
void add_levels(Context& context, int top, Pyramid& pyramid);

/// Builds the descriptors from level `finest` up, unless they are there.
void add_descriptors(Context& context, int finest, Pyramid& pyramid);

/// The pyramid, with descriptors, over an image that is level `finest`. Lower levels stay empty.
Pyramid pyramid_from_level(Context& context, Luminance image, int finest, int top, float exposure);

}  // namespace geoflow
