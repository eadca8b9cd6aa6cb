#include "geoflow/fill/colours.h"

#include "tests/support/each_instruction_set.h"
#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(FillColours);

const cv::Rect kImage(0, 0, 37, 21);

cv::Point inside(cv::Point p) {
  return {std::clamp(p.x, 0, kImage.width - 1), std::clamp(p.y, 0, kImage.height - 1)};
}

/// The plain twin of a difference between saturated_colours().
double difference(const cv::Mat3b& image, cv::Point p, cv::Point q) {
  const cv::Vec3d change = cv::Vec3d(image(inside(p))) - cv::Vec3d(image(inside(q)));
  return cv::norm(2 * change - cv::Vec3d::all((change[0] + change[1] + change[2]) / 3));
}

TEST_P(FillColours, AffinitiesFollowTheirFormula) {
  const cv::Mat3b image = noise(kImage.size(), CV_8UC3, 0, 90);
  const Affinities affinities =
      edge_affinities(context, saturated_colours(context, image), {3, 1, 2}, 30, 20);
  const auto twin = [&](cv::Point p, cv::Point q) {
    return std::exp(-std::clamp(std::pow(difference(image, p, q) / 30, 3) - 1, 0.0, 20.0) - 0.1);
  };
  for (int y = 1; y < image.rows; ++y) {
    for (int x = 1; x < image.cols; ++x) {
      ASSERT_NEAR(affinities.left[y][x] / twin({x, y}, {x - 1, y}), 1, 1e-4);
      ASSERT_NEAR(affinities.up[y][x] / twin({x, y}, {x, y - 1}), 1, 1e-4);
    }
  }
}

TEST_P(FillColours, AveragingMatchesItsPlainTwin) {
  const cv::Mat3b image = noise(kImage.size(), CV_8UC3, 0, 30);
  const cv::Mat1f values = noise(kImage.size(), CV_32FC1, -1, 1);
  Planes<1> planes = {to_plane(context.arena, values)};
  average_similar(context, saturated_colours(context, image), 20, {2, 4}, planes);
  for (cv::Point p; p.y < image.rows; ++p.y) {
    for (p.x = 0; p.x < image.cols; ++p.x) {
      cv::Vec2d sums;
      for (int tap = 0; tap < 25; ++tap) {
        const cv::Point q = p + 4 * cv::Point(tap % 5 - 2, tap / 5 - 2);
        const double weight = std::pow(1 + std::pow(difference(image, p, q) / 20, 2), -3);
        sums += weight * cv::Vec2d(values(inside(q)), 1);
      }
      ASSERT_NEAR(planes[0][p.y][p.x], sums[0] / sums[1], 1e-5) << p;
    }
  }
}

}  // namespace
}  // namespace geoflow
