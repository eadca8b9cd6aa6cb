#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/input_file.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

bool is_jpeg(InputFile& file);

/// Reads a baseline or progressive JPEG as 8-bit grey or BGR. Pixels stay as they are stored, and
/// `orientation` receives their Exif orientation. Refuses a file whose pixels libjpeg would make
/// up.
cv::Mat read_jpeg(InputFile& file, int* orientation = nullptr);

/// Writes 8-bit grey or BGR, and commits.
void write_jpeg(OutputFile& file, const cv::Mat& image);

}  // namespace geoflow
