#include "bench/scene/scene.h"

#include <gtest/gtest.h>

#include <cmath>
#include <opencv2/imgproc.hpp>

#include "bench/scene/scene_matches.h"
#include "geoflow/error.h"

namespace geoflow::bench {
namespace {

const SceneOptions kSmall{.size = {320, 192}};

/// How far frame 2, warped by the truth, is from frame 1 inside the mask, in intensity.
double warping_error(const Scene& scene, const cv::Mat& mask) {
  cv::Mat_<cv::Vec2f> targets = scene.truth.clone();
  for (int y = 0; y < targets.rows; ++y) {
    for (int x = 0; x < targets.cols; ++x) targets(y, x) += cv::Vec2f(x, y);
  }
  cv::Mat warped;
  cv::remap(scene.frame2, warped, targets, cv::noArray(), cv::INTER_CUBIC, cv::BORDER_REPLICATE);
  return cv::norm(warped, scene.frame1, cv::NORM_L1, mask) / (3 * cv::countNonZero(mask));
}

double error_of(const Scene& scene, const cv::Vec4f& match) {
  const auto& truth = scene.truth.at<cv::Vec2f>(cvRound(match[1]), cvRound(match[0]));
  return std::hypot(match[2] - match[0] - truth[0], match[3] - match[1] - truth[1]);
}

TEST(Scene, TruthWarpsFrame2OntoFrame1ExceptWhereOccluded) {
  const Scene scene = make_scene(kSmall);
  EXPECT_LT(warping_error(scene, scene.occluded == 0), 2.5);
  EXPECT_GT(warping_error(scene, scene.occluded), 15);
  EXPECT_GT(cv::mean(scene.occluded)[0], 0.02 * 255);
  EXPECT_TRUE(cv::checkRange(scene.edges, true, nullptr, 0, 1.001));
  EXPECT_GT(cv::norm(scene.edges, cv::NORM_INF), 0.5);
  EXPECT_LT(cv::mean(scene.edges)[0], 0.08);
}

TEST(Scene, DependsOnTheSeedAlone) {
  SceneOptions options{.size = {40, 30}};
  const Scene scene = make_scene(options);
  EXPECT_EQ(cv::norm(scene.frame2, make_scene(options).frame2), 0);
  ++options.seed;
  EXPECT_GT(cv::norm(scene.truth, make_scene(options).truth), 1);
}

TEST(Scene, TakesAnySizeWithinTheLimits) {
  EXPECT_EQ(make_matches(make_scene({.size = {1, 1}}), {.keep_occluded = true}).size(), 1U);
  EXPECT_THROW(make_scene({.size = {0, 5}}), Error);
  EXPECT_THROW(make_scene({.size = {60000, 60000}}), Error);
  EXPECT_THROW(make_scene({.speed = NAN}), Error);
}

TEST(SceneMatches, FollowTheirStyle) {
  const Scene scene = make_scene(kSmall);
  const auto all = make_matches(scene, {.density = 1, .wrong_share = 0.2, .keep_occluded = true});
  ASSERT_EQ(all.size(), scene.truth.total());
  double wrong = 0;
  for (const cv::Vec4f& match : all) wrong += error_of(scene, match) > 4;
  EXPECT_NEAR(wrong / all.size(), 0.2, 0.05);

  const auto rounded = make_matches(scene, {.noise_px = 0, .quantum_px = 3, .wrong_share = 0});
  EXPECT_NEAR(rounded.size(), cv::countNonZero(scene.occluded == 0) / 9.0, 100);
  for (const cv::Vec4f& match : rounded) {
    ASSERT_EQ(std::fmod(match[2] - match[0], 3), 0);
    ASSERT_LE(error_of(scene, match), std::hypot(1.5, 1.5));
  }
  EXPECT_THROW(make_matches(scene, {.density = 0}), Error);
}

}  // namespace
}  // namespace geoflow::bench
