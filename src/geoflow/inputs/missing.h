#pragma once

/// Pixels that show nothing: missing, ignored or transparent ones.

#include <cmath>
#include <opencv2/core/mat.hpp>

namespace geoflow {

/// Whether a number marks a missing pixel: NaN, an infinity, or one of the huge values that float
/// formats use for no data, such as the lowest float or netCDF's 9.97e36.
inline bool is_missing(double number) {
  return !(std::abs(number) < 1e30);
}

/// CV_8UC1, and not 0 where any channel is missing. Empty if there is no such pixel.
cv::Mat missing_pixels(const cv::Mat& image);

/// The union of two such masks.
cv::Mat either_unknown(const cv::Mat& first, const cv::Mat& second);

/// A copy of an 8-bit frame whose unknown pixels smoothly continue the others, by push-pull
/// interpolation. So they show no edge and no texture. Without any, the frame itself.
cv::Mat inpaint(const cv::Mat& frame, const cv::Mat& unknown);

/// The colours of an image with 1 to 4 channels. Alpha is dropped, unless the image is a cut-out:
/// it has transparent pixels, those have one colour, and others are not transparent. Its shapes
/// are then laid over black, and lightened so that a black one shows.
cv::Mat visible_colours(const cv::Mat& image);

}  // namespace geoflow
