#pragma once

/// Reads and writes the files of an optical-flow pipeline. docs/formats.md lists the formats and
/// the limits. Readers recognise a format by content and accept pipes. Writers replace a file in
/// one step, so that it is never seen half written. A refusal is a geoflow::Error naming the file.

#include <functional>
#include <opencv2/core/mat.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "geoflow/error.h"
#include "geoflow/options.h"

namespace geoflow {

/// Reads an image as CV_8UC3 (BGR) or, if the file is grey, CV_8UC1. One of more bits that does not
/// fill their range is stretched by its own. An Exif orientation is applied only if `upright`.
cv::Mat read_image(const std::string& path);
cv::Mat read_image(const std::string& path, const Warn& warn, bool upright = false);

/// Reads two images of one size in the same way, but stretches both by one range.
std::pair<cv::Mat, cv::Mat> read_frames(const std::string& path1, const std::string& path2,
                                        const Warn& warn = {}, bool upright = false);

/// Reads the edge map of `frame` as CV_32FC1 in 0-1.
cv::Mat read_edges(const std::string& path, const cv::Mat& frame, const Warn& warn = {});

/// Reads a table, .npy or .npz of matches, as (x1, y1, x2, y2), between frames of the given size.
std::vector<cv::Vec4f> read_matches(const std::string& path, cv::Size size, const Warn& warn = {});

/// Reads a .flo, KITTI PNG, PFM, .npy or .npz file as CV_32FC2. Unknown flow is NaN.
cv::Mat read_flow(const std::string& path);
cv::Mat read_flow(const std::string& path, const Warn& warn);
/// The same, where a 16-bit PNG has the `encoding` "kitti", "vkitti", "tartanair" or "dsec".
cv::Mat read_flow(const std::string& path, const Warn& warn, std::string_view encoding);

/// Writes CV_32FC2 flow as KITTI PNG, PFM or NumPy if the name ends in .png, .pfm or .npy, and else
/// as .flo.
void write_flow(const std::string& path, const cv::Mat& flow);
void write_flow(const std::string& path, const cv::Mat& flow, const Warn& warn);

namespace detail {
/// Leads a program to the helper programs of the installation that it was built against, wherever
/// that was put. The linker keeps the first definition, which is the program's.
[[gnu::weak]] const char* included_from = __FILE__;
}  // namespace detail

}  // namespace geoflow
