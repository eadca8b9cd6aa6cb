#include "geoflow/frame/prepared_frame.h"

#include <gtest/gtest.h>

#include "tests/support/texture.h"

namespace geoflow {
namespace {

// These tests blacken the image under the frame, which shows whether a part is built again.

TEST(PreparedFrame, AllStagesShareOneLuminance) {
  Context context(2);
  cv::Mat image = textured({170, 110});
  const cv::Mat1d intensity = image;
  const PreparedFrame frame(image);
  const Pyramid& pyramid = frame.pyramid(context, top_level(image.size(), image.size()));
  EXPECT_TRUE(pyramid.descriptors[pyramid.top].values.empty());
  image = 0;
  EXPECT_EQ(&frame.described(context, image.size(), true), &pyramid);
  EXPECT_EQ(pyramid.finest, 1);
  EXPECT_TRUE(pyramid.descriptors[0].values.empty());
  EXPECT_FALSE(pyramid.descriptors[1].values.empty());
  EXPECT_TRUE(same_bits(scaled(frame.blurred(context, 0), kLuminanceUnit), intensity));
  EXPECT_FALSE(same_bits(scaled(frame.blurred(context, 1), kLuminanceUnit), intensity));
}

TEST(PreparedFrame, APartLastsUntilEveryPairHasReleasedIt) {
  Context context(1);
  cv::Mat image = textured({64, 48});
  PreparedFrame frame(image, 2);
  const Pyramid& pyramid = frame.described(context, image.size(), false);
  const auto brightest = [&] { return largest(view(frame.half(context).colour[0])); };
  const double before = brightest();
  image = 0;

  frame.release(PreparedFrame::kHalf);
  frame.release(PreparedFrame::kPyramid);
  EXPECT_EQ(brightest(), before);
  EXPECT_FALSE(pyramid.descriptors[0].values.empty());

  frame.release(PreparedFrame::kHalf);
  frame.release(PreparedFrame::kPyramid);
  EXPECT_EQ(brightest(), 0);
  EXPECT_TRUE(pyramid.descriptors[0].values.empty());
  EXPECT_GT(largest(scaled(frame.blurred(context, 1), 1)), 0);
}

}  // namespace
}  // namespace geoflow
