// What the frames add to given matches, and what they must not take from them.

#include "tests/pipeline/fixture.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

/// A rotation, zoom, shear or mirror image, by the seed's remainder.
cv::Matx22f random_linear_map(int seed, cv::RNG& random) {
  const cv::Matx22f turn = rotation_and_scale(random.uniform(-180.0, 180.0), 1);
  const cv::Matx22f kinds[] = {turn,
                               rotation_and_scale(0, std::pow(2, random.uniform(-1.0, 1.0))),
                               {1, random.uniform(-0.6F, 0.6F), 0, 1},
                               turn * cv::Matx22f(-1, 0, 0, 1)};
  return kinds[seed % 4];
}

std::vector<cv::Vec4f> random_matches(cv::Size size, int count, const Motion& motion,
                                      cv::RNG& random) {
  std::vector<cv::Vec4f> matches(count);
  for (cv::Vec4f& match : matches) {
    const float x = random.uniform(0.0F, size.width - 1.0F);
    const float y = random.uniform(0.0F, size.height - 1.0F);
    match = {x, y, x + motion(x, y)[0], y + motion(x, y)[1]};
  }
  return matches;
}

TEST(GivenMatches, OfAnyAffineMotionGiveThatMotion) {
  const cv::Size size(256, 200);
  for (int seed = 0; seed < 24; ++seed) {
    cv::RNG random(0x9E3779B97F4A7C15U * (seed + 1));
    const cv::Matx22f linear = random_linear_map(seed, random);
    const Motion motion = about_middle(size, linear, {random.uniform(-9.0F, 9.0F), 4});
    const cv::Mat frame1 = textured(size, motion, seed);
    const cv::Mat frame2 = textured(size, translation(0, 0), seed);
    const int count = std::array{50, 1500, 50'000}[seed % 3];
    const auto matches = random_matches(size, count, motion, random);
    SCOPED_TRACE(testing::Message() << count << " matches of " << linear);
    EXPECT_LT(largest(errors(interpolate(frame1, frame2, {}, matches), motion)), 0.05);
    EXPECT_LT(cv::mean(errors(estimate_flow(frame1, frame2, {}, matches), motion))[0], 0.5);
  }
}

TEST(GivenMatches, LetNoWrongKeypointOwnARegion) {
  const cv::Size size(320, 240);
  cv::Mat1f edges(size, 0.0F);
  const cv::Rect walled(200, 100, 70, 70);
  edges(walled) = 1;
  edges(walled + cv::Point(2, 2) - cv::Size(4, 4)) = 0;
  cv::RNG random(3);
  auto matches = random_matches(size, 80, affine_motion, random);
  std::erase_if(matches,
                [&](const cv::Vec4f& m) { return walled.contains(cv::Point(m[0], m[1])); });
  matches.emplace_back(235, 135, 100, 30);
  EXPECT_LT(largest(errors(interpolate(textured(size), {}, edges, matches), affine_motion)), 0.5);
}

/// An object that no match lies on.
struct UnmatchedObject {
  UnmatchedObject() {
    textured(object.size(), translation(0, 0), 2).copyTo(frame1(object));
    frame1(object).copyTo(frame2(object + cv::Point(-14, 9)));
    std::erase_if(matches, [&](const cv::Vec4f& m) { return m[0] > 130; });
  }

  cv::Mat flow(const FlowOptions& options) const {
    return estimate_flow(frame1, frame2, {}, matches, options);
  }
  double error(const FlowOptions& options) const {
    return cv::mean(errors(flow(options)(object), translation(-14, 9)))[0];
  }

  cv::Size size{320, 240};
  cv::Rect object{180, 60, 100, 100};
  cv::Mat frame1 = textured(size, translation(5, 2)), frame2 = textured(size);
  std::vector<cv::Vec4f> matches = grid_matches(size, 10, translation(5, 2));
};

TEST(Holes, AreFilledByTheMatcherOnlyWithRefinementAndUnlessTurnedOff) {
  const UnmatchedObject pair;
  EXPECT_LT(pair.error({}), 1.5);
  EXPECT_GT(pair.error({.fill_holes = false}), 15);
  EXPECT_GT(pair.error({.refinement = {.iterations = 0}}), 15);
  EXPECT_LT(cv::mean(errors(pair.flow({}).colRange(0, 130), translation(5, 2)))[0], 0.02);
}

TEST(Holes, AreNotLookedForAmongDenseMatches) {
  UnmatchedObject pair;
  pair.matches = grid_matches(pair.size, 8, translation(5, 2));
  EXPECT_TRUE(same_bits(pair.flow({}), pair.flow({.fill_holes = false})));
}

TEST(Frame2, IsSetAsideWithAWarningIfItContradictsMostMatches) {
  const cv::Size size(200, 150);
  const cv::Mat frame1 = textured(size, translation(7, -4)), right = textured(size);
  cv::RNG random(1);
  const auto matches = grid_matches(
      size, 5, [&](float /*x*/, float /*y*/) { return cv::Vec2f(random.uniform(6.5F, 7.5F), -4); });
  const cv::Mat alone = interpolate(frame1, {}, {}, matches);
  int warnings = 0;
  const Warn warn = [&](const std::string& message) {
    warnings += static_cast<int>(message.find("set aside") != std::string::npos);
  };
  const cv::Mat others[] = {frame1, 255 - right, right * 0, textured(size, translation(0, 0), 2)};
  for (const cv::Mat& wrong : others) {
    warnings = 0;
    EXPECT_TRUE(same_bits(estimate_flow(frame1, wrong, {}, matches, {}, nullptr, warn), alone));
    EXPECT_EQ(warnings, 1);
  }
  warnings = 0;
  estimate_flow(frame1, right * 0.3, {}, matches, {}, nullptr, warn);
  EXPECT_EQ(warnings, 0);
}

TEST(Frame2, IsSetAsideIfItStandsStillAndTheMatchesShowAnObjectMoving) {
  const cv::Size size(200, 150);
  const cv::Mat frame = textured(size);
  const cv::Rect object(60, 40, 90, 70);
  const auto flow_with = [&](const cv::Vec2f& leap) {
    const auto matches = grid_matches(size, 8, [&](float x, float y) {
      return object.contains(cv::Point(x, y)) ? leap : cv::Vec2f(1, 0);
    });
    return estimate_flow(frame, frame, {}, matches);
  };
  EXPECT_NEAR(cv::mean(flow_with({9, 0})(object))[0], 9, 1);
  EXPECT_NEAR(cv::mean(flow_with({1, 0}))[0], 0, 0.1);
}

}  // namespace
}  // namespace geoflow
