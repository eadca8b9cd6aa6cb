#include "bench/fill/sampling.h"

#include <algorithm>
#include <opencv2/core.hpp>
#include <vector>

#include "bench/scene/gradient.h"

namespace geoflow::bench {
namespace {

cv::Mat sample_highest(const cv::Mat_<float>& scores, const cv::Mat& known, double share) {
  std::vector<cv::Point> pixels;
  cv::findNonZero(known, pixels);
  std::stable_sort(pixels.begin(), pixels.end(),
                   [&](cv::Point a, cv::Point b) { return scores(a) > scores(b); });
  pixels.resize(std::min<size_t>(pixels.size(), cvCeil(share * known.total())));
  cv::Mat_<uint8_t> mask(known.size(), 0);
  for (const cv::Point& pixel : pixels) mask(pixel) = 255;
  return mask;
}

}  // namespace

cv::Mat sample_by_gradient(const cv::Mat& image, const cv::Mat& known, double share) {
  return sample_highest(gradient_norm(image, 0), known, share);
}

cv::Mat sample_strongest_in_patch(const cv::Mat& image, const cv::Mat& known, int side) {
  const cv::Mat gradient = gradient_norm(image, 0);
  cv::Mat_<uint8_t> mask(known.size(), 0);
  for (int y = 0; y < known.rows; y += side) {
    for (int x = 0; x < known.cols; x += side) {
      const cv::Rect patch = cv::Rect(x, y, side, side) & cv::Rect({}, known.size());
      if (cv::countNonZero(known(patch)) == 0) continue;
      cv::Point strongest;
      cv::minMaxLoc(gradient(patch), nullptr, nullptr, nullptr, &strongest, known(patch));
      mask(patch.tl() + strongest) = 255;
    }
  }
  return mask;
}

cv::Mat sample_grid(const cv::Mat& known, int step) {
  cv::Mat_<uint8_t> mask(known.size(), 0);
  for (int y = step / 2; y < known.rows; y += step) {
    for (int x = step / 2; x < known.cols; x += step) {
      mask(y, x) = known.at<uint8_t>(y, x) != 0 ? 255 : 0;
    }
  }
  return mask;
}

cv::Mat sample_randomly(const cv::Mat& known, double share, uint64_t seed) {
  cv::Mat scores(known.size(), CV_32FC1);
  cv::RNG(seed).fill(scores, cv::RNG::UNIFORM, 0, 1);
  return sample_highest(scores, known, share);
}

}  // namespace geoflow::bench
