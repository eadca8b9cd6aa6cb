// The pyramid and the descriptors, against their plain twins.

#include "geoflow/frame/descriptors.h"

#include "geoflow/frame/tuning.h"
#include "tests/support/each_instruction_set.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

/// By `weights` each way, about the pixel that lies `before` into them.
double blurred_at(const cv::Mat1d& image, cv::Point p, const std::vector<double>& weights,
                  int before) {
  const int count = static_cast<int>(weights.size());
  double sum = 0, total = 0;
  for (const auto [i, j] : points({count, count})) {
    sum += weights[i] * weights[j] * clamped(image, p.x + i - before, p.y + j - before);
    total += weights[i] * weights[j];
  }
  return sum / total;
}

/// How much the image rises in a direction, in eighths of a turn.
cv::Mat1d rises(const cv::Mat1d& image, int direction) {
  cv::Mat1d rise(image.size());
  for (const auto [x, y] : points(image.size())) {
    const double across = clamped(image, x + 1, y) - clamped(image, x - 1, y);
    const double down = clamped(image, x, y + 1) - clamped(image, x, y - 1);
    const double angle = direction * CV_PI / 4;
    rise(y, x) = std::max(across * std::cos(angle) + down * std::sin(angle), 0.0) / 2;
  }
  return rise;
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(Describing);

TEST_P(Describing, ThePyramidEqualsItsPlainTwin) {
  const cv::Mat3b image = noise({75, 37}, CV_8UC3, 0, 256);
  const Luminance full = luminance_of(context, image);
  const cv::Mat1d intensity = scaled(full, kLuminanceUnit);
  for (const cv::Point p : points(image.size())) {
    ASSERT_EQ(intensity(p), cv::Vec3d(image(p)).dot({0.25, 0.5, 0.25}));
  }
  const cv::Mat1d half = scaled(reduce(context, full), kLuminanceUnit);
  ASSERT_EQ(half.size(), cv::Size(38, 19));
  for (const cv::Point p : points(half.size())) {
    ASSERT_NEAR(half(p), blurred_at(intensity, 2 * p, {1, 3, 3, 1}, 1), kLuminanceUnit);
  }
}

TEST_P(Describing, DescriptorsEqualTheirPlainTwin) {
  const Luminance image = luminance_of(context, textured({43, 27}));
  const cv::Mat1d intensity = scaled(image, kLuminanceUnit);
  std::vector<cv::Mat1d> directions;
  cv::Mat1d contrast(intensity.size(), 0.0);
  for (int d = 0; d < kDirections; ++d) {
    contrast += directions.emplace_back(rises(intensity, d)) / kDirections;
  }
  const std::vector<double> narrow[] = {{0, 1, 6, 1, 0}, {1, 4, 6, 4, 1}};
  const std::vector<double> wide[] = {{0, 1, 2, 1, 0}, {2, 1, 2, 1, 2}};
  for (const int shift : {0, 1}) {
    const Descriptors descriptors = describe(context, image, shift);
    for (const cv::Point p : points(intensity.size())) {
      for (const cv::Point tap : {cv::Point(0, 0), cv::Point(3, 2)}) {
        const cv::Point at = p + tap * descriptors.tap_step();
        const cv::Point q(std::clamp(at.x - descriptors.reach(), 0, intensity.cols - 1),
                          std::clamp(at.y - descriptors.reach(), 0, intensity.rows - 1));
        const uint64_t bytes = descriptors.values[0][descriptors.offset(p.x, at.y) + tap.x];
        const double scale =
            8192 / (blurred_at(contrast, q, wide[shift], 2) + tuning::kFaintGradient / CV_PI);
        for (int d = 0; d < kDirections; ++d) {
          const double plain = std::sqrt(scale * blurred_at(directions[d], q, narrow[shift], 2));
          // The kernel's means round up, which the root magnifies near zero.
          ASSERT_NEAR(bytes >> (8 * d) & 255, std::min(plain, 255.0), 2 + 150 / (plain + 10)) << p;
        }
      }
    }
  }
}

}  // namespace
}  // namespace geoflow
