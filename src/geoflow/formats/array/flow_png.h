#pragma once

/// Flow in a 16-bit colour PNG. The data sets encode it in ways that look alike.

#include <opencv2/core/mat.hpp>
#include <string_view>

#include "geoflow/formats/origin.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

/// Throws Error unless `encoding` is "kitti", "vkitti", "tartanair", "dsec" or empty.
void check_flow_encoding(std::string_view encoding);

/// The flow in such a file's R, G and B, as CV_32FC2. Unknown flow is NaN. An empty `encoding` is
/// KITTI's. Warns if the file does not look like the encoding, unless "kitti" was named.
cv::Mat decode_flow_png(const cv::Mat& rgb, std::string_view encoding, const Origin& origin);

/// Whether blue is 0 or 1 throughout a CV_16UC3 image, as the flag of known flow is.
bool has_flags_in_blue(const cv::Mat& rgb);

/// Writes CV_32FC2 as KITTI does, in steps of 1/64 pixel, and commits. That ends at 512 pixels each
/// way; longer vectors are clamped, as by KITTI's own tools. One that is not finite is unknown.
/// Returns how many were clamped.
int write_kitti_flow(OutputFile& file, const cv::Mat& flow);

}  // namespace geoflow
