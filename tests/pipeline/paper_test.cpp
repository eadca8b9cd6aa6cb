#include "tests/pipeline/fixture.h"

namespace geoflow {
namespace {

TEST(PapersMethod, StaysWithinTheRangeOfItsSamples) {
  for (int seed = 1; seed <= 5; ++seed) {
    const cv::Size size(60 + 7 * seed, 45);
    cv::RNG random(seed);
    const auto matches = grid_matches(size, 4 * seed, [&](float /*x*/, float /*y*/) {
      return cv::Vec2f(random.uniform(-3.0F, 8.0F), random.uniform(20.0F, 21.0F));
    });
    const cv::Mat flow = interpolate(noise(size, CV_8UC3, 0, 50 * seed, seed), {}, {}, matches,
                                     with_method(Method::paper));
    cv::Mat within;
    cv::inRange(flow, cv::Scalar(-3.001, 19.999), cv::Scalar(8.001, 21.001), within);
    EXPECT_EQ(cv::countNonZero(within), size.area());
  }
}

TEST(PapersMethod, WeighsTwoSamplesByTheirDistances) {
  const std::vector<cv::Vec4f> matches = {{0, 0, 0, 0}, {100, 0, 110, 0}};
  const cv::Mat2f flow =
      interpolate(cv::Mat1b(1, 101, 80), {}, {}, matches, with_method(Method::paper));
  EXPECT_NEAR(flow(0, 75)[0], 10 / (1 + std::exp(-2.0 / 100 * 50)), 1e-3);
}

TEST(PapersMethod, IgnoresTheEdgeMap) {
  const MatchedPair pair({50, 40});
  const FlowOptions paper = with_method(Method::paper);
  EXPECT_TRUE(same_bits(interpolate(pair.frame1, {}, pair.edges, pair.matches, paper),
                        interpolate(pair.frame1, {}, {}, pair.matches, paper)));
}

}  // namespace
}  // namespace geoflow
