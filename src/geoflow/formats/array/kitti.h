#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/input_file.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

/// Reads KITTI's 16-bit flow PNG as CV_32FC2. Unknown flow is NaN.
cv::Mat read_kitti_flow(InputFile& file);

/// Writes CV_32FC2 in steps of 1/64 pixel and commits. The format ends at 512 pixels each way;
/// longer vectors are clamped, as by KITTI's own tools. One that is not finite is unknown.
void write_kitti_flow(OutputFile& file, const cv::Mat& flow);

}  // namespace geoflow
