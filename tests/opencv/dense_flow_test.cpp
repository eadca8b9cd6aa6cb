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

}  // namespace
}  // namespace geoflow
