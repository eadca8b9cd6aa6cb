#pragma once

/// How the numbers of a deep frame become the 8-bit intensities that the methods work on.

#include <opencv2/core/mat.hpp>
#include <span>

namespace geoflow {

/// intensity = gain * (number - black), rounded and clamped to 0-255.
struct IntensityScale {
  double black = 0;
  double gain = 1;
  bool stretched = false;  ///< Whether it follows the frames' own range, not a usual one.
};

/// One scale for all `frames`, judged from some 65,000 pixels of each. Missing pixels do not count,
/// nor those that are not 0 in `ignore`, which is CV_8UC1 of their size or empty.
///
/// The usual ranges are 0-1, 0-255 and 0-65535. The smallest that holds the frames is used if they
/// span a quarter of it, or if they are 8-bit frames in a wider type. Any other frames are
/// stretched from their lowest to their highest number, not counting a few dead or hot pixels.
IntensityScale find_intensity_scale(std::span<const cv::Mat> frames, const cv::Mat& ignore = {});

/// `frame`, of any depth, as CV_8U. Missing pixels get any value.
cv::Mat to_8_bits(const cv::Mat& frame, const IntensityScale& scale);

}  // namespace geoflow
