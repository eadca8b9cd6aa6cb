#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

namespace geoflow::bench {

/// A case in memory. A method of two frames has no edges or matches.
struct Inputs {
  cv::Mat frame1;
  cv::Mat frame2;
  cv::Mat edges;
  std::vector<cv::Vec4f> matches;
};

/// What is timed.
using Call = std::function<cv::Mat()>;

/// The OpenCV method of that name in methods.h, which returns the flow; empty for any other name.
/// The inputs are converted beforehand, and a method keeps its buffers from call to call.
Call opencv_call(const std::string& name, const Inputs& in);

}  // namespace geoflow::bench
