#include <gtest/gtest.h>

#include "geoflow/opencv.h"
#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

class Adapter : public testing::Test {
 protected:
  Adapter() {
    for (const cv::Vec4f& match : matches) {
      from.emplace_back(match[0], match[1]);
      to.emplace_back(match[2], match[3]);
    }
  }

  const cv::Size size{61, 43};
  const cv::Mat frame1 = waves(size);
  const cv::Mat frame2 = waves(size, {2, -1});
  const std::vector<cv::Vec4f> matches =
      grid_matches(size, 4, [](float x, float /*y*/) { return cv::Vec2f(x < 30 ? 2 : 5, -1); });
  std::vector<cv::Point2f> from;
  std::vector<cv::Point2f> to;
  cv::Ptr<cv::ximgproc::SparseMatchInterpolator> interpolator = Interpolator::create();
  cv::Mat flow;
};

TEST_F(Adapter, GivesTheLibrarysFlowThroughOpenCvsInterface) {
  interpolator->interpolate(frame1, from, frame2, to, flow);
  EXPECT_TRUE(same_bits(flow, interpolate(frame1, frame2, {}, matches)));
  interpolator->interpolate(frame1, from, cv::noArray(), to, flow);
  EXPECT_TRUE(same_bits(flow, interpolate(frame1, {}, {}, matches)));
}

TEST_F(Adapter, TakesPointsAsColumnsOfAWiderMatrixOfAnyType) {
  cv::Mat table;
  cv::Mat(matches).reshape(1).convertTo(table, CV_64F);
  interpolator->interpolate(frame1, table.colRange(0, 2), frame2, table.colRange(2, 4), flow);
  EXPECT_TRUE(same_bits(flow, interpolate(frame1, frame2, {}, matches)));
}

TEST_F(Adapter, PassesOnOptionsAndEdges) {
  const FlowOptions options = {.interpolation = {.fit_reach = 20}, .refinement = {}};
  const cv::Mat edges = noise(size, CV_32FC1, 0, 1);
  Interpolator tuned(options);
  tuned.setCostMap(edges);
  tuned.interpolate(frame1, from, frame2, to, flow);
  EXPECT_TRUE(same_bits(flow, interpolate(frame1, frame2, edges, matches, options)));
}

TEST_F(Adapter, RefusesBadPointsWithOpenCvsException) {
  const cv::Mat triples(4, 3, CV_32FC1, 1.0);
  EXPECT_THROW(interpolator->interpolate(frame1, triples, frame2, triples, flow), cv::Exception);
  to.pop_back();
  EXPECT_THROW(interpolator->interpolate(frame1, from, frame2, to, flow), cv::Exception);
  to.clear();
  EXPECT_THROW(interpolator->interpolate(frame1, to, frame2, to, flow), cv::Exception);
  EXPECT_TRUE(flow.empty());
}

}  // namespace
}  // namespace geoflow
