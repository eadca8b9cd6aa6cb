#include "geoflow/refine/calibration.h"

#include <cmath>
#include <vector>

#include "geoflow/core/median.h"

namespace geoflow {
namespace {

/// The central differences of an image at a point, which lies a pixel or more inside it.
cv::Vec2f gradient_at(const Luminance& image, cv::Point2f point) {
  const int x = static_cast<int>(point.x), y = static_cast<int>(point.y);
  const float right = point.x - static_cast<float>(x), down = point.y - static_cast<float>(y);
  const auto along = [&](int row) {
    const auto at = [&](int i) {
      return cv::Vec2f(image[row][i + 1] - image[row][i - 1],
                       image[row + 1][i] - image[row - 1][i]);
    };
    return (1 - right) * at(x) + right * at(x + 1);
  };
  return ((1 - down) * along(y) + down * along(y + 1)) * (kLuminanceUnit / 2);
}

}  // namespace

Calibration calibrate(const Luminance& frame1, const Luminance& frame2, const cv::Mat& flow) {
  constexpr double kProbes = 1000;
  const int step = static_cast<int>(std::sqrt(static_cast<double>(flow.total()) / kProbes)) | 1;
  const cv::Rect2f inside(1, 1, static_cast<float>(flow.cols - 2),
                          static_cast<float>(flow.rows - 2));
  std::vector<std::pair<cv::Vec2f, cv::Vec2f>> gradients;
  ExposureFit intensities;
  for (int y = step / 2; y < flow.rows; y += step) {
    for (int x = step / 2; x < flow.cols; x += step) {
      const cv::Point2f from = cv::Point(x, y), to = from + flow.at<cv::Point2f>(y, x);
      if (!inside.contains(from) || !inside.contains(to)) continue;
      intensities.add(frame1[y][x], frame2[cvRound(to.y)][cvRound(to.x)]);
      gradients.emplace_back(gradient_at(frame1, from), gradient_at(frame2, to));
    }
  }
  if (gradients.empty()) return {};
  const ExposureTransfer exposure = intensities.transfer();
  std::vector<float> differences;
  double energy = 1e-6;
  differences.reserve(gradients.size());
  for (const auto& [first, second] : gradients) {
    differences.push_back(static_cast<float>(cv::norm(first - exposure.gain * second)));
    energy += first.dot(first) / static_cast<double>(gradients.size());
  }
  const float noise = median(std::move(differences));
  return {exposure, noise, static_cast<float>(noise / (noise + std::sqrt(energy)))};
}

}  // namespace geoflow
