#include <future>

#include "tests/flow/fixture.h"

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

TEST(Threads, CallsAtOnceDoNotDisturbEachOther) {
  const MatchedPair pair({90, 70});
  std::vector<std::future<cv::Mat>> calls(4);
  for (auto& call : calls) call = std::async(std::launch::async, [&] { return pair.flow(); });
  const cv::Mat expected = pair.flow();
  for (auto& call : calls) EXPECT_TRUE(same_bits(call.get(), expected));
}

}  // namespace
}  // namespace geoflow
