#include <gtest/gtest.h>

#include <opencv2/core.hpp>

#include "geoflow/flow.h"

namespace geoflow {
namespace {

TEST(Warp, KeepsHalfFloatsAndANeighbourThatIsNotFiniteStaysOut) {
  cv::Mat halves;
  cv::Mat1f({1, 3}, {1, 3, NAN}).convertTo(halves, CV_16F);
  const cv::Mat2f flow = (cv::Mat2f(1, 3) << cv::Vec2f(0.5F, 0), cv::Vec2f(), cv::Vec2f(1e30F, 0));
  const cv::Mat warped = warp(halves, flow);
  ASSERT_EQ(warped.type(), CV_16FC1);
  cv::Mat floats;
  warped.convertTo(floats, CV_32F);
  EXPECT_EQ(std::vector<float>(floats), (std::vector<float>{2, 3, 0}));
  EXPECT_THROW(warp({}, flow), Error);
  EXPECT_THROW(warp(halves, flow, floats), Error);
}

}  // namespace
}  // namespace geoflow
