#include "geoflow/filter/affinities.h"

#include "tests/support/each_instruction_set.h"
#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(ColourAffinities);

TEST_P(ColourAffinities, FollowThePapersFormulaWithoutSquares) {
  const cv::Mat3b image = noise({71, 29}, CV_8UC3, 0, 256);
  const Affinities affinities = colour_affinities(context, image, 50, 100);
  const auto plain = [](const cv::Vec3f& k, const cv::Vec3f& l) {
    return std::exp(-std::min<double>(kMaxStepCost, 2.0 / 50 * (cv::norm(k - l) + 50.0 / 100)));
  };
  for (int y = 1; y < image.rows; ++y) {
    for (int x = 1; x < image.cols; ++x) {
      ASSERT_NEAR(affinities.left[y][x] / plain(image(y, x), image(y, x - 1)), 1, 1e-5);
      ASSERT_NEAR(affinities.up[y][x] / plain(image(y, x), image(y - 1, x)), 1, 1e-5);
    }
  }
}

TEST_P(ColourAffinities, TakeGreyAsThreeEqualChannels) {
  const cv::Mat grey = noise({37, 5}, CV_8UC1, 0, 40);
  cv::Mat colour;
  cv::merge(std::vector(3, grey), colour);
  const Affinities from_grey = colour_affinities(context, grey, 50, 100);
  const Affinities from_colour = colour_affinities(context, colour, 50, 100);
  EXPECT_EQ(largest(view(from_grey.left) - view(from_colour.left)), 0);
  EXPECT_EQ(largest(view(from_grey.up) - view(from_colour.up)), 0);
}

}  // namespace
}  // namespace geoflow
