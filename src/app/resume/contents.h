#pragma once

/// What a resumed run asks about the contents of files and images.

#include <opencv2/core/mat.hpp>
#include <string>

namespace geoflow {

/// The text of a Checksum. Empty if the file cannot be read, or could be read only once.
std::string checksum_of_file(const std::string& path);

/// The same of an image's size, type and pixels. Empty if the image is.
std::string checksum_of_image(const cv::Mat& image);

/// Whether a whole .flo file lies there.
bool holds_whole_flo(const std::string& path);

/// Whether a whole flow or image lies there, in any format.
bool holds_whole_map(const std::string& path);

}  // namespace geoflow
