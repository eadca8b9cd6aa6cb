#pragma once

#include <opencv2/core/mat.hpp>
#include <string>

namespace geoflow::bench {

/// A small, compressed image for a report.
struct Picture {
  Picture(std::string caption_text, const cv::Mat& image);

  std::string caption;
  std::string data_url;
};

/// Colours CV_32FC1 errors from black through red to pale yellow, on a logarithmic scale from
/// 0.1 to 100. NaN is grey.
cv::Mat error_picture(const cv::Mat& errors);

/// Colours CV_32FC1 values from blue at `least` to red at `most`. NaN is grey.
cv::Mat value_picture(const cv::Mat& values, double least, double most);

/// An 8-bit grey or BGR image as BGR.
cv::Mat as_colour(const cv::Mat& image);

/// The same as grey.
cv::Mat as_grey(const cv::Mat& image);

std::string encode_jpeg(const cv::Mat& image);

}  // namespace geoflow::bench
