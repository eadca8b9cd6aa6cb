#include "geoflow/core/resize.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "geoflow/core/large_mat.h"

namespace geoflow {
namespace {

/// Brings the image to `rows` rows with a tent filter, and transposes it.
cv::Mat resized_and_transposed(const cv::Mat& image, int rows) {
  const int channels = image.channels();
  const double ratio = static_cast<double>(image.rows) / rows;
  const double radius = std::max(ratio, 1.0);
  cv::Mat result = large_mat({rows, image.cols}, image.type());
  std::vector<float> sums(static_cast<size_t>(image.cols) * channels);
  for (int y = 0; y < rows; ++y) {
    const double centre = (y + 0.5) * ratio - 0.5;
    std::ranges::fill(sums, 0);
    float total = 0;
    for (int tap = cvCeil(centre - radius); tap <= centre + radius; ++tap) {
      const auto weight = static_cast<float>(radius - std::abs(tap - centre));
      const uchar* row = image.ptr(std::clamp(tap, 0, image.rows - 1));
      for (size_t i = 0; i < sums.size(); ++i) sums[i] += weight * row[i];
      total += weight;
    }
    for (int x = 0; x < image.cols; ++x) {
      for (int c = 0; c < channels; ++c) {
        result.ptr(x, y)[c] = cv::saturate_cast<uchar>(sums[x * channels + c] / total);
      }
    }
  }
  return result;
}

}  // namespace

cv::Mat resized(const cv::Mat& image, cv::Size size) {
  if (image.size() == size) return image;
  return resized_and_transposed(resized_and_transposed(image, size.height), size.width);
}

}  // namespace geoflow
