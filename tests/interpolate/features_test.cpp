#include "geoflow/interpolate/features.h"

#include "tests/interpolate/fixture.h"

namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(FixedFeatures);

TEST_P(FixedFeatures, OfTheImageTheEdgesAndTheMatchesEqualTheirPlainTwins) {
  const cv::Mat3b image = noise(kOddSize, CV_8UC3, 0, 256);
  const Scene scene(context, image, waves(kOddSize), translation(2, 1));
  const Samples& samples = scene.evidence.samples;
  const cv::Mat1d half = scaled(scene.evidence.frame1.luminance, kLuminanceUnit);
  Tensor features = fixed_features(context, scene.evidence);
  for (const cv::Point before : points(samples.grid - cv::Size(2, 2))) {
    const cv::Point cell = before + cv::Point(1, 1);
    for (const int axis : {0, 1}) {
      const cv::Point step(1 - axis, axis), side(axis, 1 - axis), other = cell - step;
      const auto of_pair = [&](int pair) {
        return channel_at(features[cell.y], cell.x, 2 * pair + axis);
      };
      const double colour =
          cv::norm(block_mean(image, cell.x, cell.y, 4) - block_mean(image, other.x, other.y, 4),
                   cv::NORM_L1);
      ASSERT_TRUE(is_feature(of_pair(0), plain_feature(colour / 3, tuning::kLeastIntensity)));
      for (const int inner : {0, 1}) {
        const cv::Point p = 2 * cell + inner * step;
        const double change =
            std::abs(half(p) - half(p - step)) + std::abs(half(p + side) - half(p + side - step));
        ASSERT_TRUE(
            is_feature(of_pair(1 + inner), plain_feature(change / 2, tuning::kLeastIntensity)));
      }
      double edge = 0;
      for (const auto [along, across] : points({4, 2}))
        edge += scene.edges(4 * cell + (along - 2) * step + (across + 1) * side) / 8;
      ASSERT_TRUE(is_feature(of_pair(3), plain_feature(edge, tuning::kLeastEdge)));
      const auto apart = [&](const Plane<float>& plane) {
        return std::pow(plane[cell.y][cell.x] - plane[other.y][other.x], 2);
      };
      const double both = samples.present[cell.y][cell.x] * samples.present[other.y][other.x];
      ASSERT_TRUE(is_feature(
          of_pair(4),
          both * plain_root_feature(apart(samples.u) + apart(samples.v), tuning::kLeastPx / 2)));
    }
  }
}

TEST_P(FixedFeatures, AreThoseOfPlainCodeButForRounding) {
  Context plain(1, InstructionSet::baseline);
  const auto features_in = [](Context& where) {
    return fixed_features(
        where, Scene(where, waves(kOddSize), waves(kOddSize, {2, 1}), translation(2, 1)).evidence);
  };
  Tensor wide = features_in(context), narrow = features_in(plain);
  for (const auto [x, y] : points(wide.size())) {
    for (int c = 0; c < kFixedFeatures; ++c) {
      ASSERT_NEAR(channel_at(wide[y], x, c), channel_at(narrow[y], x, c), 1) << c;
    }
  }
}

}  // namespace
}  // namespace geoflow
