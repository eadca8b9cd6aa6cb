#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/input_file.h"

namespace geoflow {

/// Whether the file starts like a PNG, a JPEG, a PPM or a PGM.
bool is_image(InputFile& file);

/// Reads any of those as grey or BGR, in CV_8U or CV_16U as the file has it.
cv::Mat decode_image(InputFile& file);

}  // namespace geoflow
