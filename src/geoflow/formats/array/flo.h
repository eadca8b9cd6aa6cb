#pragma once

#include <cstddef>
#include <opencv2/core/mat.hpp>

#include "geoflow/formats/input_file.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

bool is_flo(InputFile& file);

/// The length of the Middlebury .flo file of a flow of this size.
size_t flo_bytes(cv::Size size);

/// Reads CV_32FC2. A vector that the file marks as unknown, by a part above 1e9, is NaN.
cv::Mat read_flo(InputFile& file);

/// Makes such vectors NaN in a continuous CV_32FC2 matrix.
void clear_unknown_flow(cv::Mat& flow);

/// Writes CV_32FC2 and commits. A vector that is not finite is marked as unknown.
void write_flo(OutputFile& file, const cv::Mat& flow);

}  // namespace geoflow
