#include <gtest/gtest.h>

#include "geoflow/opencv.h"
#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

TEST(DenseFlow, GivesTheLibrarysFlowThroughOpenCvsInterface) {
  const cv::Mat frame1 = waves({96, 64});
  const cv::Mat frame2 = waves({96, 64}, {2, -1});
  FlowOptions options;
  options.fast = true;
  const cv::Ptr<cv::DenseOpticalFlow> method = DenseFlow::create(options);
  cv::Mat flow = noise(frame1.size(), CV_32FC2, -9, 9);
  method->calc(frame1, frame2, flow);
  EXPECT_TRUE(same_bits(flow, estimate_flow(frame1, frame2, options)));
  EXPECT_LT(cv::mean(errors(flow, translation(2, -1)))[0], 0.25);
  EXPECT_THROW(method->calc(frame1, waves({9, 9}), flow), cv::Exception);
}

TEST(DenseFlow, KeepsItsBitsInALoopAfterCollectingGarbageAndAsACopy) {
  const FlowOptions options = {.refinement = {.iterations = 1}};
  DenseFlow method(options), assigned;
  assigned = DenseFlow(method);
  cv::Mat previous = waves({96, 64}), flow;
  for (int n = 1; n < 6; ++n) {
    const cv::Mat frame = waves({96, 64}, cv::Vec2f(2, -1) * n);
    if (n == 4) method.collectGarbage();
    (n < 5 ? method : assigned).calc(previous, frame, flow);
    EXPECT_TRUE(same_bits(flow, estimate_flow(previous, frame, options))) << n;
    previous = frame;
  }
}

TEST(DenseFlow, ReportsBadOptionsWhenItIsCalled) {
  DenseFlow method({.threads = -1});
  cv::Mat flow;
  EXPECT_THROW(method.calc(waves({9, 9}), waves({9, 9}), flow), cv::Exception);
}

}  // namespace
}  // namespace geoflow
