#pragma once

/// The one tag of Exif and TIFF that matters here: how the stored pixels are turned.

#include <cstddef>
#include <opencv2/core/mat.hpp>
#include <string>
#include <string_view>

namespace geoflow {

struct OrientationTag {
  int value = 1;        ///< 1 to 8; 1 is upright.
  size_t position = 0;  ///< Of the byte that holds it, if it is not 1.
};

/// Looks in a TIFF file or an Exif block. One that is damaged counts as upright.
OrientationTag find_orientation(std::string_view tiff);

/// What a viewer does to such an image, as in "turn by 180 degrees".
std::string describe_orientation(int value);

/// The image as a viewer shows it.
cv::Mat turn_upright(const cv::Mat& image, int value);

}  // namespace geoflow
