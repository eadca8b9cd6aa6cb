#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/input_file.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

/// As read_flow() in geoflow/io.h.
cv::Mat read_flow(InputFile& file);

/// Whether write_flow() takes the file's name for that of a .flo file.
bool is_named_as_flo(const OutputFile& file);

/// As write_flow() in geoflow/io.h. Commits.
void write_flow(OutputFile& file, const cv::Mat& flow);

}  // namespace geoflow
