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

std::vector<float> shifted(const std::vector<float>& row, float shift, const WarpOptions& options) {
  const cv::Mat image = cv::Mat(row).t();
  return warp(image, cv::Mat2f(image.size(), {shift, 0}), {}, options);
}

TEST(Warp, CubicSamplingKeepsAParabola) {
  const std::vector<float> squares = {0, 1, 4, 9, 16, 25};
  EXPECT_EQ(shifted(squares, 0.5F, {Sampling::cubic})[2], 6.25F);
  EXPECT_EQ(shifted(squares, 0.5F, {})[2], 6.5F);
}

TEST(Warp, TheBorderIsZeroOrReplicated) {
  EXPECT_EQ(shifted({1, 2, 3}, -2, {}), (std::vector<float>{0, 0, 1}));
  EXPECT_EQ(shifted({1, 2, 3}, 1e30F, {.border = Border::replicate}), std::vector<float>(3, 3));
  EXPECT_EQ(shifted({1, 2, 3}, NAN, {.border = Border::replicate}), std::vector<float>(3, 0));
}

TEST(Warp, AHoleKeepsItsSizeAndItsMark) {
  for (const float mark : {INFINITY, -FLT_MAX, 9.97e36F, -9999.F}) {
    for (const Sampling sampling : {Sampling::bilinear, Sampling::cubic}) {
      EXPECT_EQ(shifted({8, 8, 8, mark, 4, 4}, 0.25F, {sampling, Border::zero, {-9999}}),
                (std::vector<float>{8, 8, 8, mark, 4, 4}));
    }
  }
}

}  // namespace
}  // namespace geoflow
