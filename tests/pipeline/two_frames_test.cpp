// Flow from two frames alone.

#include <cstring>

#include "geoflow/pipeline/estimate.h"
#include "tests/pipeline/fixture.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

double error_from_frames(cv::Size size, const Motion& motion, const FlowOptions& options = {}) {
  return visible_error(estimate_flow(textured(size, motion), textured(size), options), motion);
}

TEST(TwoFrames, FindShiftsOfUpToHalfTheFrame) {
  for (const cv::Size size : {cv::Size(48, 40), cv::Size(301, 67), cv::Size(190, 333)}) {
    for (const cv::Vec2f& share : {cv::Vec2f(0.02F, 0.01F), {-0.5F, 0.03F}, {0.2F, 0.4F}}) {
      const Motion motion = translation(share[0] * size.width, share[1] * size.height);
      EXPECT_LT(error_from_frames(size, motion), 0.15) << size << share;
      EXPECT_LT(error_from_frames(size, motion, {.fast = true}), 0.3) << size << share;
    }
  }
}

TEST(TwoFrames, FindAShiftInALargeImage) {
  const cv::Size size(3840, 2160);
  const cv::Mat scene = textured(size + cv::Size(700, 90));
  const cv::Mat flow = estimate_flow(scene({{700, 0}, size}), scene({{0, 90}, size}));
  EXPECT_LT(visible_error(flow, translation(700, -90)), 0.05);
}

TEST(TwoFrames, FindRotationsAndZoomsOfTheWholeImage) {
  const cv::Size size(320, 240);
  for (const auto& [degrees, zoom] :
       {std::pair(8.0, 1.05), {45, 1}, {90, 1}, {-170, 1.2}, {0, 2}, {20, 0.55}}) {
    EXPECT_LT(error_from_frames(size, about_middle(size, rotation_and_scale(degrees, zoom))), 0.4)
        << degrees << " degrees, zoom " << zoom;
  }
}

void expect_no_trace_of_old_memory(const Both<cv::Mat>& frames, bool backward = false) {
  const Pair pair = {.frames = frames, .request = {.backward = backward}};
  for (const Effort effort : {Effort::full, Effort::fast}) {
    const auto after = [&](int byte) {
      constexpr size_t kBytes = size_t{24} << 20;
      Workspace workspace;
      std::memset(workspace.context_for(1, 1).arena.allocate(kBytes).get(), byte, kBytes);
      return estimate(workspace, pair, {.threads = 1, .effort = effort}, {});
    };
    const FlowResult clean = after(0);
    for (const int byte : {0x3F, 0xFF}) {
      const FlowResult dirty = after(byte);
      EXPECT_TRUE(same_bits(clean.flow, dirty.flow)) << frames[0].size() << byte;
      EXPECT_TRUE(!backward || same_bits(clean.backward, dirty.backward));
    }
  }
}

TEST(TwoFrames, GiveTheSameBitsWhateverTheMemoryHeld) {
  expect_no_trace_of_old_memory({textured({150, 131}, translation(-37, 9)), textured({150, 131})},
                                true);
  for (const cv::Size size : {cv::Size(150, 101), cv::Size(131, 77), cv::Size(33, 17)}) {
    // Noise leaves the search in doubt, so that any stray candidate may win.
    expect_no_trace_of_old_memory(
        {textured(size, translation(-9, 4)) + noise(size, CV_8U, 0, 60, 1),
         textured(size) + noise(size, CV_8U, 0, 60, 2)});
  }
}

TEST(TwoFrames, TakeTheNearPeriodThoughAFarOneFallsOnWholePixels) {
  const cv::Size size(400, 240);
  const cv::Rect object(60, 30, 252, 180), core(90, 50, 190, 140);
  for (int seed = 1; seed <= 4; ++seed) {
    // 17 px lie between the pixels of every coarser level, and 17 + 63 px on them.
    cv::Mat frame1 = textured(size), frame2 = textured(size);
    cv::repeat(textured({63, 180}, translation(0, 0), seed + 1), 1, 4).copyTo(frame1(object));
    frame1(object).copyTo(frame2(object + cv::Point(17, 0)));
    for (const Effort effort : {Effort::full, Effort::fast}) {
      const cv::Mat flow = estimate_flow(frame1, frame2, {.effort = effort});
      EXPECT_GT(cv::countNonZero(errors(flow(core), translation(17, 0)) < 0.5), 0.9 * core.area())
          << seed;
    }
  }
}

TEST(TwoFrames, BearAChangeOfBrightness) {
  const cv::Size size(200, 150);
  const Motion motion = translation(17.5F, -6);
  const cv::Mat darker = textured(size) * 0.5 + 20;
  EXPECT_LT(visible_error(estimate_flow(textured(size, motion), darker), motion), 0.4);
}

TEST(TwoFrames, FindASmallFastLayer) {
  const cv::Size size(400, 260);
  const cv::Rect object(90, 150, 48, 48);
  const cv::Point leap(110, -70);
  cv::Mat frame1 = textured(size, translation(3, 1)), frame2 = textured(size);
  textured(object.size(), translation(0, 0), 2).copyTo(frame1(object));
  frame1(object).copyTo(frame2(object + leap));
  const cv::Mat flow = estimate_flow(frame1, frame2);
  const cv::Rect core(object.tl() + cv::Point(8, 8), object.br() - cv::Point(8, 8));
  EXPECT_LT(cv::mean(errors(flow(core), translation(leap.x, leap.y)))[0], 0.5);
  cv::Mat1f background = errors(flow, translation(3, 1));
  background(object) = 0;
  EXPECT_LT(cv::mean(background)[0], 0.5);
}

TEST(TwoFrames, ThatAreTheSameGiveZeroAtAnySize) {
  for (const int width : {1, 2, 5, 17, 64, 131}) {
    for (const int height : {1, 3, 33, 90}) {
      const cv::Mat frame = textured({width, height});
      EXPECT_LT(largest(estimate_flow(frame, frame)), 1e-3) << frame.size();
      const cv::Mat moved = textured(frame.size(), translation(1, 1));
      EXPECT_LT(largest(estimate_flow(moved, frame)), 200) << frame.size();
    }
  }
}

TEST(TwoFrames, WithNothingToMatchGiveZeroAndAWarning) {
  const cv::Size size(320, 240);
  const cv::Mat black = cv::Mat::zeros(size, CV_8U), dot(1, 1, CV_8U, 77);
  const std::pair<cv::Mat, cv::Mat> pairs[] = {
      {black, black},
      {black + 90, textured(size)},
      {dot, dot},
      {textured(size), textured(size, translation(0, 0), 2)}};
  for (const auto& [frame1, frame2] : pairs) {
    std::string warned;
    const Warn warn = [&](const std::string& message) { warned += message; };
    EXPECT_EQ(largest(estimate_flow(frame1, frame2, {}, nullptr, warn)), 0);
    EXPECT_NE(warned.find("nothing to match"), std::string::npos);
  }
}

}  // namespace
}  // namespace geoflow
