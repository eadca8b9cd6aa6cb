#include "geoflow/estimator.h"

#include <future>

#include "tests/pipeline/clip.h"

namespace geoflow {
namespace {

constexpr FlowRequest kEverything = {true, true, true};

TEST(Estimator, PushGivesTheBitsOfTheFunctionsAndResultsStayValid) {
  const std::vector<cv::Mat> frames = clip(5);
  for (const FlowOptions& options : {FlowOptions{.threads = 5}, {.threads = 1, .fast = true}}) {
    Estimator estimator(options);
    EXPECT_FALSE(estimator.push(frames[0]));
    std::vector<FlowResult> results;
    for (int n = 1; n < 5; ++n) {
      results.push_back(pushed(estimator, frames[n], n % 2 == 0 ? kEverything : FlowRequest()));
    }
    estimator.reset();
    for (int n = 1; n < 5; ++n) {
      const FlowResult& result = results[n - 1];
      const cv::Mat &from = frames[n - 1], &to = frames[n];
      const auto [forward, backward] = estimate_both_ways(from, to, options);
      EXPECT_TRUE(result.related);
      EXPECT_EQ(result.summary.threads, options.threads);
      EXPECT_LT(visible_error(result.flow, clip_motion()), 0.3);
      EXPECT_TRUE(same_bits(result.flow, forward));
      if (n % 2 == 1) {
        EXPECT_TRUE(result.backward.empty() && result.occlusions.empty() &&
                    result.backward_occlusions.empty());
        continue;
      }
      EXPECT_TRUE(same_bits(result.backward, backward));
      EXPECT_TRUE(same_bits(result.occlusions, occlusions(forward, backward, from, to)));
      EXPECT_TRUE(same_bits(result.backward_occlusions, occlusions(backward, forward, to, from)));
    }
  }
}

TEST(Estimator, TheCallerMayOverwriteItsFrames) {
  for (const int depth : {CV_8U, CV_32F}) {
    const std::vector<cv::Mat> frames = clip(4);
    Estimator pushing, pairing;
    // Views with a stride, as a decoder's padded buffer gives.
    const cv::Mat canvas(frames[0].rows, 2 * frames[0].cols, depth);
    cv::Mat first = canvas.colRange(0, frames[0].cols);
    cv::Mat second = canvas.colRange(frames[0].cols, canvas.cols);
    frames[0].convertTo(second, depth);
    pushing.push(second);
    for (int n = 1; n < 4; ++n) {
      second.copyTo(first);
      frames[n].convertTo(second, depth);
      const cv::Mat expected = estimate_flow(frames[n - 1], frames[n]);
      EXPECT_TRUE(same_bits(pushed(pushing, second).flow, expected));
      EXPECT_TRUE(same_bits(pairing.pair(first, second).flow, expected));
    }
    // The last frame 2, at its old address with new content.
    frames[0].convertTo(second, depth);
    EXPECT_TRUE(same_bits(pairing.pair(second, first).flow, estimate_flow(frames[0], frames[2])));
  }
}

TEST(Estimator, DeepFramesShareARangeWithEachPartnerInTurn) {
  std::vector<cv::Mat> frames = clip(4);
  for (int n = 0; n < 4; ++n) frames[n].convertTo(frames[n], CV_16U, 7 + n, 1000 + 50 * n);
  Estimator estimator;
  estimator.push(frames[0]);
  for (int n = 1; n < 4; ++n) {
    const cv::Mat flow = pushed(estimator, frames[n]).flow;
    EXPECT_LT(visible_error(flow, clip_motion()), 0.4);
    EXPECT_TRUE(same_bits(flow, estimate_flow(frames[n - 1], frames[n])));
  }
}

TEST(Estimator, ACutIsUnrelatedAndTheNextPairIsNot) {
  const cv::Size size(320, 240);
  Estimator estimator;
  estimator.push(textured(size, translation(0, 0), 2));
  std::string warned;
  const FlowResult cut = pushed(estimator, textured(size, clip_motion()), {.occlusions = true},
                                [&](const std::string& message) { warned = message; });
  EXPECT_FALSE(cut.related);
  EXPECT_NE(warned.find("nothing to match"), std::string::npos);
  EXPECT_EQ(largest(cut.flow), 0);
  EXPECT_EQ(cv::countNonZero(cut.occlusions), size.area());
  EXPECT_TRUE(cut.backward.empty());
  const FlowResult next = pushed(estimator, textured(size));
  EXPECT_TRUE(next.related);
  EXPECT_LT(visible_error(next.flow, clip_motion()), 0.3);
}

TEST(Estimator, PairsOfAnySizeWithMatchesAndEdgesLeaveTheSequenceAlone) {
  const std::vector<cv::Mat> frames = clip(3);
  Estimator estimator;
  estimator.push(frames[0]);
  estimator.push(frames[1]);
  for (const cv::Size size : {cv::Size(90, 70), {200, 131}}) {
    const MatchedPair given(size);
    const FlowResult result =
        estimator.pair(given.frame1, given.frame2, given.edges, given.matches);
    EXPECT_TRUE(same_bits(result.flow, given.flow()));
  }
  // So few matches that the kept frame is matched, and warped, to fill their holes.
  const std::vector<cv::Vec4f> few = grid_matches(frames[0].size(), 60, clip_motion());
  for (const int n : {0, 1}) {
    EXPECT_TRUE(same_bits(estimator.pair(frames[n], frames[n + 1], {}, few, kEverything).backward,
                          estimate_both_ways(frames[n], frames[n + 1], {}, few).backward));
  }
  EXPECT_TRUE(same_bits(pushed(estimator, frames[2]).flow, estimate_flow(frames[1], frames[2])));
}

TEST(Estimator, AnExceptionLeavesItAsItWas) {
  const std::vector<cv::Mat> frames = clip(3);
  const cv::Mat not_finite(frames[0].size(), CV_32F, NAN);
  EXPECT_THROW(Estimator({.threads = -1}), Error);
  Estimator estimator;
  EXPECT_THROW(estimator.push(not_finite), Error);
  EXPECT_FALSE(estimator.push(frames[0]));
  estimator.push(frames[1]);
  for (const cv::Mat& bad : {cv::Mat(), not_finite, textured({50, 40})}) {
    EXPECT_THROW(estimator.push(bad), Error);
    EXPECT_THROW(estimator.pair(frames[0], bad), Error);
  }
  const Warn throws = [](const std::string& message) { throw std::domain_error(message); };
  EXPECT_THROW(estimator.push(frames[0] * 0, {}, throws), std::domain_error);
  EXPECT_TRUE(same_bits(pushed(estimator, frames[2]).flow, estimate_flow(frames[1], frames[2])));
}

TEST(Estimator, ResetStartsAVideoOfAnotherSizeAndAMoveTakesTheFrameAlong) {
  const std::vector<cv::Mat> frames = clip(2);
  const FlowOptions options = {.refinement = {.iterations = 1}};
  Estimator estimator(options);
  estimator.push(textured({50, 40}));
  estimator.push(textured({50, 40}));
  estimator.reset();
  EXPECT_FALSE(estimator.push(frames[0]));
  Estimator assigned;
  assigned.pair(frames[0], frames[1]);
  assigned = Estimator(std::move(estimator));
  EXPECT_TRUE(
      same_bits(pushed(assigned, frames[1]).flow, estimate_flow(frames[0], frames[1], options)));
}

TEST(Estimator, CallsFromManyThreadsTakeTurns) {
  const std::vector<cv::Mat> frames = clip(2);
  const cv::Mat expected = estimate_flow(frames[0], frames[1]);
  Estimator estimator({.threads = 2});
  std::atomic<int> firsts = 0;
  std::vector<std::future<cv::Mat>> calls(4);
  for (auto& call : calls) {
    call = std::async(std::launch::async, [&] {
      firsts += static_cast<int>(!estimator.push(frames[0]));
      return estimator.pair(frames[0], frames[1]).flow;
    });
  }
  for (auto& call : calls) EXPECT_TRUE(same_bits(call.get(), expected));
  EXPECT_EQ(firsts, 1);
}

}  // namespace
}  // namespace geoflow
