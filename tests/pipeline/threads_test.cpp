#include <future>

#include "tests/pipeline/fixture.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

TEST(Threads, AnyCountGivesTheSameBits) {
  const MatchedPair pair({131, 277});
  for (const Method method : {Method::robust, Method::paper}) {
    FlowOptions options = with_method(method);
    options.refinement.iterations = 2;
    options.threads = 1;
    const cv::Mat alone = pair.flow(options);
    for (const int threads : {2, 3, 16}) {
      options.threads = threads;
      EXPECT_TRUE(same_bits(pair.flow(options), alone)) << threads;
    }
  }
}

TEST(Threads, AnyCountGivesTheSameBitsFromFramesAlone) {
  const cv::Size size(131, 150);
  const cv::Mat frame1 = textured(size, about_middle(size, rotation_and_scale(70, 1)));
  const cv::Mat frame2 = textured(size);
  const cv::Mat alone = estimate_flow(frame1, frame2, {.threads = 1});
  EXPECT_GT(largest(alone), 50);
  for (const int threads : {2, 7}) {
    EXPECT_TRUE(same_bits(estimate_both_ways(frame1, frame2, {.threads = threads}).forward, alone));
  }
}

TEST(Threads, AnyCountGivesTheSameBitsAtTheFastestEffort) {
  const cv::Size size(131, 150);
  const cv::Mat frame1 = textured(size, about_middle(size, rotation_and_scale(9, 1)));
  const cv::Mat frame2 = textured(size);
  EXPECT_TRUE(same_bits(
      estimate_flow(frame1, frame2, {.threads = 1, .effort = Effort::fastest}),
      estimate_both_ways(frame1, frame2, {.threads = 7, .effort = Effort::fastest}).forward));
}

TEST(Threads, CallsAtOnceDoNotDisturbEachOther) {
  const MatchedPair pair({90, 70});
  std::vector<std::future<cv::Mat>> calls(4);
  for (auto& call : calls) call = std::async(std::launch::async, [&] { return pair.flow(); });
  const cv::Mat expected = pair.flow();
  for (auto& call : calls) EXPECT_TRUE(same_bits(call.get(), expected));
}

}  // namespace
}  // namespace geoflow
