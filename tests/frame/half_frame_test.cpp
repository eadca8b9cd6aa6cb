#include "geoflow/frame/exposure.h"
#include "geoflow/frame/prepared_frame.h"
#include "tests/support/each_instruction_set.h"
#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

/// At a half-size pixel, given the mean colour of the cell-sized square from there on.
void expect_colours(const HalfFrame& half, cv::Point p, const cv::Vec3d& mean) {
  const auto low = static_cast<int16_t>(half.chroma[p.y][p.x]);
  EXPECT_NEAR(low, 16 * mean.dot({-1, 0, 1}), 0.5) << p;
  EXPECT_NEAR((half.chroma[p.y][p.x] - low) >> 16, 16 * mean.dot({-1, 2, -1}), 0.5) << p;
  if (p.x % 2 != 0 || p.y % 2 != 0) return;
  for (int c = 0; c < 3; ++c) EXPECT_EQ(half.colour[c][p.y / 2][p.x / 2], mean[c]) << p;
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(HalfFrames);

TEST_P(HalfFrames, EqualTheirPlainTwin) {
  const cv::Mat3b image = noise({75, 37}, CV_8UC3, 0, 256);
  const PreparedFrame frame(image);
  for (const cv::Point p : points(cell_grid(image.size()) * 2)) {
    expect_colours(frame.half(context), p, block_mean(image, p.x / 2.0, p.y / 2.0, 4));
  }
}

TEST_P(HalfFrames, AtHalfTheSizeHaveTheMeansOfTwiceTheSide) {
  const cv::Mat3b image = noise({152, 40}, CV_8UC3, 0, 256);
  const HalfFrame half = halved(context, PreparedFrame(image).half(context));
  for (const auto [x, y] : points({half.chroma.width() - 1, half.chroma.height() - 1})) {
    expect_colours(half, {x, y}, block_mean(image, x / 2.0, y / 2.0, 8));
  }
}

TEST(Exposure, FollowsTheRangeOfADimFrameAndIgnoresAFewBrightPixels) {
  Context context(1);
  const auto exposure = [&](const cv::Mat& image) {
    return exposure_of(luminance_of(context, image));
  };
  EXPECT_EQ(exposure(noise({200, 100}, CV_8U, 0, 256)), 1);
  cv::Mat dim = noise({200, 100}, CV_8U, 10, 56);
  dim(cv::Rect(0, 0, 10, 10)) = 255;
  EXPECT_NEAR(exposure(dim), 0.25, 0.01);
  EXPECT_EQ(exposure(cv::Mat::zeros(1, 1, CV_8U)), 0.1F);
}

}  // namespace
}  // namespace geoflow
