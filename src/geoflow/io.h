#pragma once

/// Reads and writes the files of an optical-flow pipeline. docs/formats.md lists the formats and
/// the limits. Readers recognise a format by content and accept pipes. Writers replace a file in
/// one step, so that it is never seen half written. A refusal is a geoflow::Error naming the file.

#include <functional>
#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "geoflow/error.h"
#include "geoflow/options.h"

namespace geoflow {

/// Reads a PNG, JPEG, PPM or PGM as CV_8UC3 (BGR) or, if the file is grey, CV_8UC1.
cv::Mat read_image(const std::string& path);

/// Reads the edge map of `frame` as CV_32FC1 in 0-1.
cv::Mat read_edges(const std::string& path, const cv::Mat& frame, const Warn& warn = {});

/// Reads a table of matches, as (x1, y1, x2, y2), between frames of the given size.
std::vector<cv::Vec4f> read_matches(const std::string& path, cv::Size size, const Warn& warn = {});

/// Reads a .flo, KITTI PNG or .npy file as CV_32FC2. Unknown flow is NaN.
cv::Mat read_flow(const std::string& path);

/// Writes CV_32FC2 flow as KITTI PNG if the name ends in .png, as NumPy if in .npy, else as .flo.
void write_flow(const std::string& path, const cv::Mat& flow);

}  // namespace geoflow
