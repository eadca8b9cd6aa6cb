#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/io.h"
#include "geoflow/io/input_file.h"

namespace geoflow {

/// As read_edges() in geoflow/io.h.
cv::Mat read_edges(InputFile& file, const cv::Mat& frame, const Warn& warn);

}  // namespace geoflow
