#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/input_file.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

bool is_pfm(InputFile& file);

/// Reads a portable float map as CV_32FC1 or CV_32FC3, top row first, with the channels in the
/// file's order. Of the header's scale only the sign counts, as the byte order.
cv::Mat read_pfm(InputFile& file);

/// Writes CV_32FC1 or CV_32FC3 and commits.
void write_pfm(OutputFile& file, const cv::Mat& map);

}  // namespace geoflow
