#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/io.h"
#include "geoflow/io/input_file.h"

namespace geoflow {

/// Whether the file starts like a PNG, a JPEG, a PPM or a PGM.
bool is_image(InputFile& file);

/// Reads any of those as grey or BGR, in CV_8U or CV_16U as the file has it.
cv::Mat read_image_at_full_depth(InputFile& file);

/// As read_image() in geoflow/io.h. Warns if little is left of a 16-bit image in 8 bits.
cv::Mat read_image(InputFile& file, const Warn& warn = {});

}  // namespace geoflow
