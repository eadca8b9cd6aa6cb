// The efforts, and the size at which the stages run.

#include "geoflow/pipeline/resolution.h"
#include "tests/pipeline/clip.h"

namespace geoflow {
namespace {

const cv::Size kEffortSize(301, 203);
const Motion kTurn = about_middle(kEffortSize, rotation_and_scale(3, 1.02), {9, -4});

TEST(Effort, EachGivesAllResultsAtTheFramesSize) {
  const cv::Mat frame1 = textured(kEffortSize, kTurn), frame2 = textured(kEffortSize);
  cv::Mat before;
  for (const auto& [name, bound] : {std::pair{"full", 0.1}, {"fast", 0.2}, {"fastest", 0.35}}) {
    const FlowResult result =
        Estimator({.effort = effort_named(name)}).pair(frame1, frame2, {true, true, true, true});
    EXPECT_LT(visible_error(result.flow, kTurn), bound) << name;
    EXPECT_FALSE(same_bits(result.flow, before));
    EXPECT_GT(cv::mean(result.confidence)[0], 0.75) << name;
    EXPECT_LT(cv::mean(result.occlusions)[0], 40) << name;
    for (const cv::Mat& map :
         {result.flow, result.backward, result.confidence, result.occlusions}) {
      EXPECT_EQ(map.size(), kEffortSize);
    }
    before = result.flow;
  }
  EXPECT_THROW(effort_named("quick"), Error);
}

TEST(Effort, FastIsASecondNameThatNeverRaisesIt) {
  const std::vector<cv::Mat> frames = clip(2);
  for (const Effort effort : {Effort::fast, Effort::fastest}) {
    EXPECT_TRUE(same_bits(
        estimate_flow(frames[0], frames[1], {.effort = effort}),
        estimate_flow(frames[0], frames[1],
                      {.fast = true, .effort = effort == Effort::fast ? Effort::full : effort})));
  }
}

TEST(Effort, TheFastestTakesMatchesEdgesAndAMaskToo) {
  FlowOptions options = {.ignore = cv::Mat::zeros(kEffortSize, CV_8U), .effort = Effort::fastest};
  const cv::Rect logo(150, 60, 70, 60);
  options.ignore(logo) = 1;
  Both<cv::Mat> frames = {textured(kEffortSize, kTurn), textured(kEffortSize)};
  for (cv::Mat& frame : frames) textured(logo.size(), translation(0, 0), 5).copyTo(frame(logo));
  const auto matches = grid_matches(kEffortSize, 6, kTurn);
  const cv::Mat edges = noise(kEffortSize, CV_32F, 0, 0.05);
  EXPECT_LT(visible_error(estimate_flow(frames[0], frames[1], edges, matches, options), kTurn),
            0.3);
  EXPECT_LT(visible_error(interpolate(frames[0], {}, edges, matches, options), kTurn), 0.01);
}

TEST(Effort, TheFastestLimitsTheMotionInTheFramesOwnPixels) {
  const cv::Mat frame1 = textured(kEffortSize, translation(30, 0)), frame2 = textured(kEffortSize);
  const auto error = [&](float most) {
    const FlowOptions options = {.matching = {.max_motion = most}, .effort = Effort::fastest};
    return visible_error(estimate_flow(frame1, frame2, options), translation(30, 0));
  };
  EXPECT_LT(error(35), 0.3);
  EXPECT_GT(error(17), 3);
}

TEST(Effort, TheFastestMatchesAreInTheFramesOwnPixels) {
  const cv::Mat frame1 = textured(kEffortSize, kTurn), frame2 = textured(kEffortSize);
  const ScoredMatches found = match(frame1, frame2, {.effort = Effort::fastest});
  const auto right = std::ranges::count_if(found.matches, [](const cv::Vec4f& m) {
    return cv::norm(cv::Vec2f(m[2] - m[0], m[3] - m[1]) - kTurn(m[0], m[1])) < 1.5;
  });
  EXPECT_GT(right, 600);
  EXPECT_LT(found.matches.size(), 1000U);
}

/// The texture, `zoom` times as large, in a frame that is large enough to be halved.
cv::Mat large_frame(float zoom, const cv::Vec2f& shift) {
  return textured({1001, 603}, [=](float x, float y) {
    return (cv::Vec2f(x, y) + shift) / zoom - cv::Vec2f(x, y);
  });
}

TEST(SoftFrames, AreHalvedAndSharpOnesAreNot) {
  Context context(2);
  for (const float zoom : {0.5F, 3.0F}) {
    PreparedFrame frame(large_frame(zoom, {}));
    const Pair pair = {.frames = {frame.image(), frame.image()}, .prepared = {&frame, &frame}};
    EXPECT_EQ(is_soft(context, pair), zoom > 1);
  }
}

TEST(SoftFrames, DoNotFlickerUnderAPanAFadeAndChangingNoise) {
  Context context(2);
  for (const float zoom : {0.5F, 3.0F}) {
    for (int n = 0; n < 6; ++n) {
      const cv::Mat clean = large_frame(zoom, cv::Vec2f(20.25F, 6.5F) * n) * (2 - 0.1 * n) - 90;
      PreparedFrame frame(clean + noise(clean.size(), clean.type(), 0, 2 + n % 3, n));
      const Pair pair = {.frames = {frame.image(), frame.image()}, .prepared = {&frame, &frame}};
      EXPECT_EQ(is_soft(context, pair), zoom > 1) << n;
    }
  }
}

TEST(SoftFrames, GiveEachPairOfAVideoTheBitsThatItHasAlone) {
  const cv::Mat first = large_frame(3, {7, 2}), second = large_frame(3, {});
  Estimator estimator;
  estimator.push(large_frame(0.5F, {}));
  estimator.push(first);
  const cv::Mat flow = pushed(estimator, second).flow;
  EXPECT_LT(visible_error(flow, translation(7, 2)), 0.15);
  EXPECT_TRUE(same_bits(flow, estimate_flow(first, second)));
}

}  // namespace
}  // namespace geoflow
