#include "tests/pipeline/fixture.h"

namespace geoflow {
namespace {

TEST(LargeImage, OneSampleFillsEveryPixelOfNoiseAt4K) {
  const cv::Mat image = noise({3840, 2160}, CV_8UC3, 0, 256);
  const std::vector<cv::Vec4f> one = {{5, 7, 17, 4}};
  for (const Method method : {Method::robust, Method::paper}) {
    const cv::Mat flow = interpolate(image, {}, {}, one, with_method(method));
    EXPECT_LT(largest(flow - cv::Scalar(12, -3)), 1e-3);
  }
}

TEST(LargeImage, AnAffineMotionStaysPreciseInTheCornersOf8K) {
  const cv::Size size(7680, 4320);
  const cv::Mat2f flow =
      interpolate(cv::Mat1b(size, 128), {}, {}, grid_matches(size, 16, affine_motion));
  for (const int x : {0, 3841, size.width - 1}) {
    for (const int y : {0, 2047, size.height - 1}) {
      EXPECT_LT(cv::norm(flow(y, x) - affine_motion(x, y)), 0.02);
    }
  }
}

}  // namespace
}  // namespace geoflow
