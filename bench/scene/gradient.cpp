#include "bench/scene/gradient.h"

#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>
#include <vector>

namespace geoflow::bench {

cv::Mat gradient_norm(const cv::Mat& image, double sigma) {
  constexpr double kSobelGain = 8;
  std::vector<cv::Mat> channels;
  cv::split(image, channels);
  cv::Mat sum = cv::Mat::zeros(image.size(), CV_32FC1);
  cv::Mat slope;
  for (cv::Mat& channel : channels) {
    if (sigma > 0) cv::GaussianBlur(channel, channel, {}, sigma);
    for (const int along_x : {0, 1}) {
      cv::Sobel(channel, slope, CV_32F, along_x, 1 - along_x, 3, 1 / kSobelGain);
      cv::accumulateSquare(slope, sum);
    }
  }
  cv::sqrt(sum, sum);
  return sum;
}

cv::Mat gradient_edges(const cv::Mat& image) {
  // In intensity a pixel. They give about the mean and the share of zeros of a trained detector.
  constexpr double kFaintest = 3;
  constexpr double kFullStrength = 40;
  const cv::Mat strength = (gradient_norm(image, 1) - kFaintest) / kFullStrength;
  return cv::min(cv::max(strength, 0.0), 1.0);
}

}  // namespace geoflow::bench
