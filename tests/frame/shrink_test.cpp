#include "geoflow/frame/shrink.h"

#include "geoflow/frame/detail.h"
#include "geoflow/frame/tuning.h"
#include "tests/support/each_instruction_set.h"
#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(Resolution);

TEST_P(Resolution, ShrinkingTakesTheMeansOfTwoByTwoPixels) {
  for (const cv::Size size : {cv::Size(1, 1), {75, 37}, {128, 20}}) {
    const cv::Mat3b image = noise(size, CV_8UC3, 0, 256);
    cv::Mat green;
    cv::extractChannel(image, green, 1);
    const cv::Mat3b half = shrink(context, image);
    const cv::Mat1b grey = shrink(context, green);
    ASSERT_EQ(half.size(), half_of(size));
    for (const auto [x, y] : points(half.size())) {
      ASSERT_LE(cv::norm(cv::Vec3d(half(y, x)) - block_mean(image, x, y, 2), cv::NORM_INF), 0.5);
      ASSERT_EQ(grey(y, x), half(y, x)[1]);
    }
  }
}

TEST_P(Resolution, DetailEqualsItsPlainTwinOnOneStretch) {
  const cv::Mat1b image = noise({45, 19}, CV_8U, 0, 40);
  const auto energy = [&](int reach) {
    double sum = 0;
    for (int x = 4; x < 36; ++x) {
      sum += std::pow(image(4, x - reach) + image(4, x + reach) - 2 * image(4, x), 2) +
             std::pow(image(4 - reach, x) + image(4 + reach, x) - 2 * image(4, x), 2);
    }
    return sum / 32;
  };
  const double weight = energy(4) / std::pow(energy(4) + tuning::kTexturedEnergy, 2);
  const Detail detail = detail_of(context, image);
  EXPECT_NEAR(detail.fine, weight * energy(2), 1e-6);
  EXPECT_NEAR(detail.coarse, weight * energy(4), 1e-6);
}

TEST_P(Resolution, BarsHardlyChangeTheSharpness) {
  const cv::Mat smooth = waves({400, 300}), boxed = cv::Mat::zeros(smooth.size(), smooth.type());
  const cv::Rect picture(50, 37, 300, 220);
  smooth(picture).copyTo(boxed(picture));
  EXPECT_LT(detail_of(context, smooth).sharpness(), 0.4);
  EXPECT_LT(detail_of(context, boxed).sharpness(), 0.5);
  EXPECT_NEAR(detail_of(context, noise({400, 300}, CV_8U, 0, 256)).sharpness(), 1, 0.1);
}

}  // namespace
}  // namespace geoflow
