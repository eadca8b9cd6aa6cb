#pragma once

#include <opencv2/core/mat.hpp>
#include <string>

#include "geoflow/formats/input_file.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

enum class Alpha { drop, keep };

bool is_png(InputFile& file);

/// Reads any PNG as grey or BGR: CV_16U if it has 16 bits, else CV_8U. With Alpha::keep, a file
/// with transparency gives BGRA. `orientation` receives the Exif orientation. Damage that leaves
/// every pixel there is a warning.
cv::Mat read_png(InputFile& file, Alpha alpha = Alpha::drop, int* orientation = nullptr);

/// The PNG file of a CV_8U or CV_16U image in grey, BGR or BGRA.
std::string encode_png(const cv::Mat& image);

/// Writes encode_png(image) and commits.
void write_png(OutputFile& file, const cv::Mat& image);

}  // namespace geoflow
