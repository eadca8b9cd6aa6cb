#pragma once

/// The formats that are left to OpenCV: TIFF, BMP, WebP, EXR, JPEG 2000 and a few more. Its codecs
/// load over a hundred libraries, so they live in the helper program `geoflow-codecs`.

#include <opencv2/core/mat.hpp>
#include <string_view>

#include "geoflow/formats/input_file.h"

namespace geoflow {

/// Whether the file starts like one of those.
bool is_opencv_image(InputFile& file);

/// Whether the helper program is there.
bool has_opencv_codecs();

/// Reads the file's first image as it is stored, in its own depth and channels, within our limits.
/// Sets `orientation` to its Exif orientation.
cv::Mat decode_with_opencv(InputFile& file, int* orientation);

/// The bytes of a file in the format of `extension`, such as ".tif", as one row. Only JPEG is
/// lossy.
cv::Mat encode_with_opencv(const cv::Mat& image, std::string_view extension, const Origin& origin);

}  // namespace geoflow
