#pragma once

#include <array>
#include <opencv2/core/mat.hpp>

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// A frame at half size, so 2 x 2 values a cell. The border repeats into the padding and the
/// margin rows.
struct HalfFrame {
  static constexpr int kMargin = 2;
  static constexpr float kColourUnit = 1.0F / 4;
  static constexpr float kLuminanceUnit = 1.0F / 256;

  cv::Size image;                         ///< The full size.
  std::array<Plane<uint16_t>, 3> colour;  ///< In units of kColourUnit levels.
  Plane<uint16_t> luminance;              ///< Slightly blurred; in units of kLuminanceUnit levels.
};

HalfFrame halve(Context& context, const cv::Mat& frame);

}  // namespace geoflow
