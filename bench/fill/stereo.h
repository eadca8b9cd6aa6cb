#pragma once

#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "bench/data/folders.h"

namespace geoflow::bench {

struct StereoScene {
  std::string name;
  cv::Mat image;
  cv::Mat truth;  ///< CV_32FC1 in pixels; NaN is unknown.
  cv::Mat known;  ///< CV_8UC1.
};

/// Reads a 16-bit PNG of that size, which holds 256 times the values, as CV_32FC1. 0 becomes NaN.
cv::Mat read_fixed_point_map(const Path& path, cv::Size size);

/// Reads the folders in `root` that hold image.png and a 16-bit disparity.png, whose values are
/// 256 times the disparity, with 0 for unknown.
std::vector<StereoScene> read_stereo_scenes(const Path& root);

}  // namespace geoflow::bench
