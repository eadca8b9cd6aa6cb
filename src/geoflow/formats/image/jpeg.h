#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/input_file.h"

namespace geoflow {

bool is_jpeg(InputFile& file);

/// Reads a baseline or progressive JPEG as 8-bit grey or BGR. Pixels stay as they are stored:
/// an Exif orientation is not applied, since matchers do not apply it either.
cv::Mat read_jpeg(InputFile& file);

}  // namespace geoflow
