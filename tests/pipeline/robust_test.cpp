#include "tests/pipeline/fixture.h"

namespace geoflow {
namespace {

const cv::Size kSize(203, 141);

TEST(Interpolation, ReproducesAConstantWhateverTheFramesShow) {
  for (const Method method : {Method::robust, Method::paper}) {
    for (const int step : {1, 7, 60, 500}) {
      const Motion motion = translation(-31.25F, 7.5F);
      const cv::Mat flow = interpolate(noise(kSize, CV_8UC3, 0, 256), waves(kSize), {},
                                       grid_matches(kSize, step, motion), with_method(method));
      EXPECT_LT(largest(errors(flow, motion)), 1e-3) << step;
    }
  }
}

TEST(RobustMethod, RecoversAnAffineMotion) {
  for (const int step : {2, 5, 12}) {
    const cv::Mat flow =
        interpolate(waves(kSize), {}, {}, grid_matches(kSize, step, affine_motion));
    EXPECT_LT(cv::mean(errors(flow, affine_motion))[0], 0.02) << step;
    EXPECT_LT(largest(errors(flow, affine_motion)), 0.3) << step;
  }
}

TEST(RobustMethod, RecoversAnAffineMotionWithAFifthOfOutliers) {
  for (int seed = 1; seed <= 5; ++seed) {
    auto matches = grid_matches(kSize, 2 * seed, affine_motion);
    add_outliers(matches, seed);
    const cv::Mat image = waves(kSize, {}, seed);
    const cv::Mat edges = cv::Mat::zeros(kSize, CV_32F);
    EXPECT_LT(cv::mean(errors(interpolate(image, image, edges, matches), affine_motion))[0], 0.05)
        << seed;
    FlowOptions trusting;
    trusting.interpolation.outlier_reach = 0;
    EXPECT_GT(
        cv::mean(errors(interpolate(image, image, edges, matches, trusting), affine_motion))[0], 1)
        << seed;
  }
}

// Without neighbours to vouch for the right ones, two wrong matches now and then pass for an
// object.
TEST(RobustMethod, MostlyRejectsOutliersAmongSparseMatches) {
  const cv::Mat image = waves(kSize);
  const cv::Mat edges = cv::Mat::zeros(kSize, CV_32F);
  int recovered = 0;
  for (int seed = 1; seed <= 20; ++seed) {
    auto matches = grid_matches(kSize, 12, affine_motion);
    add_outliers(matches, seed);
    recovered += static_cast<int>(
        cv::mean(errors(interpolate(image, {}, edges, matches), affine_motion))[0] < 0.1);
  }
  EXPECT_GE(recovered, 18);
}

TEST(Interpolation, KeepsTwoMotionsApartAtAnEdge) {
  constexpr int kEdge = 90;
  cv::Mat image = noise(kSize, CV_8UC3, 30, 40);
  image.colRange(kEdge, kSize.width) += cv::Scalar::all(150);
  cv::Mat1f edges(kSize, 0.0F);
  edges.colRange(kEdge - 1, kEdge + 1) = 0.8F;
  const Motion motion = [](float x, float /*y*/) { return cv::Vec2f(x < kEdge ? 10 : -10, 0); };
  auto matches = grid_matches(kSize, 6, motion);
  // The gap is lopsided, so its middle is the wrong place for the boundary.
  std::erase_if(matches, [](const cv::Vec4f& match) {
    return match[0] > kEdge - 30 && match[0] < kEdge + 6;
  });
  for (const Method method : {Method::robust, Method::paper}) {
    for (const cv::Mat& map : {cv::Mat(edges), cv::Mat()}) {
      cv::Mat1f error = errors(interpolate(image, {}, map, matches, with_method(method)), motion);
      error.colRange(kEdge - 3, kEdge + 3) = 0;
      EXPECT_LT(largest(error), 0.5);
    }
  }
}

TEST(RobustMethod, CorrectsScatteredMatchesByFrame2) {
  const MatchedPair pair(kSize);
  const Motion truth = translation(MatchedPair::kShift[0], MatchedPair::kShift[1]);
  EXPECT_GT(cv::mean(errors(interpolate(pair.frame1, {}, pair.edges, pair.matches), truth))[0],
            0.7);
  EXPECT_LT(
      cv::mean(errors(interpolate(pair.frame1, pair.frame2, pair.edges, pair.matches), truth))[0],
      0.25);
  EXPECT_LT(cv::mean(errors(pair.flow(), truth))[0], 0.03);
}

TEST(RobustMethod, KeepsSubPixelMatchesWithinATenthOfAPixel) {
  const MatchedPair pair(kSize);
  const Motion truth = translation(MatchedPair::kShift[0], MatchedPair::kShift[1]);
  cv::RNG random(4);
  const auto matches = grid_matches(kSize, 4, [&](float x, float y) {
    return truth(x, y) + cv::Vec2f(random.uniform(-0.1F, 0.1F), 0);
  });
  const cv::Mat flow = interpolate(pair.frame1, pair.frame2, pair.edges, matches);
  EXPECT_LT(cv::mean(errors(flow, truth))[0], 0.1);
}

TEST(RobustMethod, DoesNotTakeAHundredNoisyMatchesForExactOnes) {
  const Motion truth = translation(3.6F, -1.3F);
  cv::RNG random(4);
  const auto matches = grid_matches(kSize, 17, [&](float x, float y) {
    return truth(x, y) + cv::Vec2f(random.gaussian(0.7), random.gaussian(0.7));
  });
  EXPECT_LT(cv::mean(errors(interpolate(waves(kSize), {}, {}, matches), truth))[0], 0.45);
}

TEST(RobustMethod, FitsConstantModelsOnRequest) {
  const auto matches =
      grid_matches({40, 40}, 10, [](float x, float /*y*/) { return cv::Vec2f(x / 20, 0); });
  FlowOptions constant;
  constant.interpolation.affine = false;
  const cv::Mat flat = cv::Mat::zeros(kSize, CV_8U);
  EXPECT_LE(largest(interpolate(flat, {}, {}, matches, constant)), 2);
  EXPECT_GT(largest(interpolate(flat, {}, {}, matches)), 8);
}

}  // namespace
}  // namespace geoflow
