#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/input_file.h"

namespace geoflow {

enum class PnmRange {
  full_range,  ///< The header's largest value becomes that of the depth, as a picture wants.
  stored,      ///< Unchanged, as a depth map wants.
};

bool is_pnm(InputFile& file);

/// Reads a binary or plain PGM or PPM, or a PAM, as grey or BGR with any alpha: in CV_8U or, if the
/// header's largest value is above 255, in CV_16U.
cv::Mat read_pnm(InputFile& file, PnmRange range = PnmRange::full_range);

}  // namespace geoflow
