#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "geoflow/error.h"
#include "geoflow/report/flow_error.h"
#include "geoflow/report/flow_picture.h"

namespace geoflow {
namespace {

cv::Mat row_of(const std::vector<cv::Vec2f>& vectors) {
  return cv::Mat(vectors, true).reshape(2, 1);
}

TEST(FlowError, AveragesOverKnownTruthAndCountsKittiOutliers) {
  // Wrong by 5 px of 0 (an outlier), 4 px of 100 (under 5%), 3 px of 0 (not over 3 px).
  const FlowError error = flow_error(row_of({{3, 4}, {104, 0}, {0, 3}, {9, 9}}),
                                     row_of({{0, 0}, {100, 0}, {0, 0}, {NAN, 0}}));
  EXPECT_DOUBLE_EQ(error.endpoint, 4);
  EXPECT_DOUBLE_EQ(error.outlier_rate, 1.0 / 3);
  EXPECT_EQ(error.pixels, 3);
  EXPECT_EQ(error.missing, 0);
}

TEST(FlowError, CountsOnlyInsideTheMask) {
  const cv::Mat flow = row_of({{1, 0}, {7, 0}});
  const cv::Mat truth = row_of({{0, 0}, {0, 0}});
  EXPECT_DOUBLE_EQ(flow_error(flow, truth, cv::Mat_<uint8_t>({1, 2}, {0, 255})).endpoint, 7);
  EXPECT_TRUE(std::isnan(flow_error(flow, truth, cv::Mat_<uint8_t>({1, 2}, {0, 0})).endpoint));
}

TEST(FlowError, MissingFlowIsAnOutlier) {
  const FlowError error = flow_error(row_of({{1, 0}, {INFINITY, 0}}), row_of({{0, 0}, {0, 0}}));
  EXPECT_DOUBLE_EQ(error.endpoint, 1);
  EXPECT_DOUBLE_EQ(error.outlier_rate, 0.5);
  EXPECT_EQ(error.missing, 1);
}

TEST(FlowError, RefusesFieldsThatDoNotFit) {
  const cv::Mat one = row_of({{0, 0}});
  EXPECT_THROW(flow_error(one, row_of({{0, 0}, {0, 0}})), Error);
  EXPECT_THROW(flow_error(one, cv::Mat(1, 1, CV_32FC1)), Error);
  EXPECT_THROW(flow_error(one, one, cv::Mat(2, 2, CV_8UC1)), Error);
}

TEST(FlowPicture, FollowsTheMiddleburyCode) {
  const cv::Mat_<cv::Vec3b> picture =
      flow_picture(row_of({{0, 0}, {5, 0}, {1, 0}, {9, 0}, {0, 5}, {-5, 0}, {NAN, 0}}), 5);
  EXPECT_EQ(picture(0), cv::Vec3b(255, 255, 255));
  EXPECT_EQ(picture(1), cv::Vec3b(0, 0, 255));
  EXPECT_EQ(picture(2), cv::Vec3b(204, 204, 255));
  EXPECT_EQ(picture(3), cv::Vec3b(0, 0, 191));
  EXPECT_EQ(picture(4), cv::Vec3b(0, 234, 255));
  EXPECT_EQ(picture(5), cv::Vec3b(255, 197, 0));
  EXPECT_EQ(picture(6), cv::Vec3b(0, 0, 0));
  EXPECT_THROW(flow_picture(row_of({{0, 0}}), -1), Error);
}

TEST(FlowPicture, ScaleIgnoresAFewWildVectorsUnlessNothingElseMoves) {
  cv::Mat_<cv::Vec2f> flow(20, 20, cv::Vec2f(3, 4));
  flow(0, 0) = {1000, 0};
  EXPECT_EQ(picture_scale(flow), 5);
  flow = cv::Vec2f(0, 0);
  EXPECT_EQ(picture_scale(flow), 1);
  flow(0, 0) = {0, 7};
  EXPECT_EQ(picture_scale(flow), 7);
  EXPECT_EQ(picture_scale(cv::Mat2f(2, 2, {0.02F, 0})), 1);
}

}  // namespace
}  // namespace geoflow
