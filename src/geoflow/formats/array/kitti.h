#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/origin.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

/// The flow in the 16-bit R, G and B of KITTI's PNG, as CV_32FC2. Unknown flow is NaN.
cv::Mat decode_kitti_flow(const cv::Mat& rgb, const Origin& origin);

/// Writes CV_32FC2 in steps of 1/64 pixel and commits. The format ends at 512 pixels each way;
/// longer vectors are clamped, as by KITTI's own tools. One that is not finite is unknown.
/// Returns how many were clamped.
int write_kitti_flow(OutputFile& file, const cv::Mat& flow);

}  // namespace geoflow
