#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/input_file.h"

namespace geoflow {

bool is_pnm(InputFile& file);

/// Reads a binary or plain PGM or PPM as grey or BGR, scaled to the full range of CV_8U or, if
/// the header's largest value is above 255, of CV_16U.
cv::Mat read_pnm(InputFile& file);

}  // namespace geoflow
