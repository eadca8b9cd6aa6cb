#include <gtest/gtest.h>

#include "geoflow/inputs/frames.h"
#include "tests/support/scratch.h"
#include "tests/support/synthetic.h"

namespace geoflow::test {
namespace {

cv::Mat scaled(const cv::Mat& image, int depth, double gain, double offset = 0) {
  cv::Mat result;
  image.convertTo(result, depth, gain, offset);
  return result;
}

cv::Mat frame_of(const cv::Mat& image) {
  return as_frame(image, Origin("frame"));
}

/// Every level from 0 to 255, many times.
cv::Mat all_levels() {
  return noise({96, 64}, CV_8UC3, 0, 256);
}

TEST(Levels, AnEightBitFrameComesBackFromAnyWiderType) {
  for (const int brightest : {255, 20}) {
    const cv::Mat frame = noise({40, 30}, CV_8UC3, 0, brightest + 1);
    for (const auto& [depth, gain] : {std::pair(CV_16U, 257.0),
                                      {CV_16U, 256},
                                      {CV_16U, 1},
                                      {CV_32S, 1},
                                      {CV_32F, 1},
                                      {CV_32F, 1 / 255.0},
                                      {CV_64F, 1 / 255.0},
                                      {CV_16F, 1 / 255.0},
                                      {CV_32F, 257}}) {
      EXPECT_TRUE(same_bits(frame_of(scaled(frame, depth, gain)), frame)) << depth << " " << gain;
    }
  }
}

TEST(Levels, FullRangeSixteenBitsGiveTheirHighByte) {
  const cv::Mat1w deep = noise({50, 40}, CV_16UC1, 9000, 40000);
  cv::Mat1b high(deep.size());
  std::transform(deep.begin(), deep.end(), high.begin(), [](ushort value) { return value >> 8; });
  EXPECT_TRUE(same_bits(frame_of(deep), high));
}

TEST(Levels, NarrowAndUnusualRangesKeepTheirSignal) {
  struct Range {
    int depth;
    double gain;
    double offset;
  };
  const cv::Mat frame = all_levels();
  for (const auto& [depth, gain, offset] : {Range{CV_16U, 4, 0},
                                            {CV_16U, 16, 0},
                                            {CV_16U, 2, 7500},
                                            {CV_16U, 1, 60000},
                                            {CV_16S, 3, -400},
                                            {CV_32S, 1e5, 0},
                                            {CV_32F, 2 / 255.0, -1},
                                            {CV_32F, 0.02, 290},
                                            {CV_32F, 1e-5, 0},
                                            {CV_32F, 0.018, -2.1},
                                            {CV_64F, 1e-4, 0.5},
                                            {CV_64F, 1e20, 0}}) {
    EXPECT_TRUE(same_bits(frame_of(scaled(frame, depth, gain, offset)), frame)) << gain;
  }
}

TEST(Levels, BothFramesShareOneRange) {
  const cv::Mat bright = all_levels();
  const cv::Mat dim = noise(bright.size(), CV_8UC3, 30, 60);
  for (const int depth : {CV_16U, CV_32F}) {
    Warnings warnings;
    const Frames frames =
        as_frames({scaled(dim, depth, 3, 100), scaled(bright, depth, 3, 100)}, warnings.sink);
    EXPECT_TRUE(same_bits(frames.first, dim));
    EXPECT_TRUE(same_bits(frames.second, bright));
    EXPECT_EQ(warnings.text, "");
  }
  Warnings warnings;
  as_frames({bright, scaled(dim, CV_16U, 3, 1000)}, warnings.sink);
  EXPECT_TRUE(one_line_with(warnings.text, {"frame 2: ", "its own range"}));
}

TEST(Levels, DeadPixelsAndABlackBorderDoNotFlattenTheFrame) {
  const cv::Mat frame = noise({96, 64}, CV_8UC1, 0, 256);
  cv::Mat1w thermal = scaled(frame, CV_16U, 2, 7500);
  thermal.colRange(0, 10) = 0;
  thermal.col(11) = UINT16_MAX;
  thermal(5, 12) = 30000;
  const cv::Rect sound(13, 0, 83, 64);
  double darkest = 0;
  double brightest = 0;
  cv::minMaxIdx(frame_of(thermal)(sound).clone(), &darkest, &brightest);
  EXPECT_GT(brightest - darkest, 160);
}

TEST(Levels, AlphaIsDroppedAndWhatIsNotFiniteIsInpaintedUnlessAllIs) {
  EXPECT_TRUE(same_bits(frame_of(cv::Mat4b(2, 2, {1, 2, 3, 4})), cv::Mat3b(2, 2, {1, 2, 3})));
  EXPECT_TRUE(same_bits(frame_of(cv::Mat2w(2, 2, {9, 60000})), cv::Mat1b(2, 2, 9)));
  cv::Mat1f image(3, 4, 0.5F);
  image(1, 2) = INFINITY;
  EXPECT_TRUE(same_bits(frame_of(image), frame_of(cv::Mat1f(3, 4, 0.5F))));
  EXPECT_TRUE(refuses([&] { frame_of(cv::Mat1f(3, 4, NAN)); }, {"frame: ", "every pixel"}));
}

}  // namespace
}  // namespace geoflow::test
