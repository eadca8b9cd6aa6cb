// fill() on a sensor's data: distances, small maps and noisy samples.

#include <gtest/gtest.h>

#include <cfloat>

#include "geoflow/fill.h"
#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

const cv::Size kScene(96, 72);
const FillOptions kDepth = {.depth = true};

template <class Function>
cv::Mat1f map_of(cv::Size size, const Function& value_at) {
  cv::Mat1f map(size);
  for (const auto [x, y] : points(size)) map(y, x) = static_cast<float>(value_at(x, y));
  return map;
}

cv::Mat1f on_grid(const cv::Mat1f& truth, cv::Size step) {
  return map_of(truth.size(), [&](int x, int y) {
    return x % step.width == 0 && y % step.height == 0 ? truth(y, x) : NAN;
  });
}

cv::Mat1f area_means(const cv::Mat1f& truth, int factor) {
  return map_of(truth.size() / factor, [&](int x, int y) {
    return cv::mean(truth(cv::Rect(x * factor, y * factor, factor, factor)))[0];
  });
}

cv::Mat1f noisy(const cv::Mat1f& truth, double sigma) {
  cv::RNG random(1);
  return map_of(truth.size(), [&](int x, int y) { return truth(y, x) + random.gaussian(sigma); });
}

double mean_error(const cv::Mat& result, const cv::Mat& truth) {
  return cv::norm(result, truth, cv::NORM_L1) / static_cast<double>(truth.total());
}

/// A disc at 20 before a wall at 50, with an image that shows it.
struct Disc {
  Disc() {
    image.setTo(cv::Scalar(40, 90, 200), truth < 30);
    image += noise(kScene, CV_8UC3, 0, 12);
  }

  cv::Mat1f truth =
      map_of(kScene, [](int x, int y) { return std::hypot(x - 45, y - 37) < 23 ? 20 : 50; });
  cv::Mat image{kScene, CV_8UC3, cv::Scalar(150, 140, 110)};
};

TEST(Depth, ASteepTexturedPlaneComesOutFlatBetweenRows) {
  const cv::Size size(97, 73);
  const cv::Mat1f truth = map_of(size, [](int x, int y) { return 600 / (8 + y + 0.1 * x); });
  const cv::Mat dense = fill(waves(size), on_grid(truth, {2, 12}), {}, kDepth);
  EXPECT_LT(mean_error(dense / truth, cv::Mat1f(size, 1)), 0.002);
}

TEST(Depth, ChoosesOneSurfaceAtAnEdge) {
  const Disc disc;
  const cv::Mat dense = fill(disc.image, on_grid(disc.truth, {3, 9}), {}, kDepth);
  EXPECT_LT(cv::countNonZero(cv::abs(dense - disc.truth) > 2), 10);
}

TEST(Depth, KeepsSamplesButNotThoseSeenPastANearObject) {
  const Disc disc;
  cv::Mat1f sparse = on_grid(noisy(disc.truth, 0.1), {3, 4});
  sparse(36, 45) = 50;
  const cv::Mat1f dense = fill(disc.image, sparse, {}, kDepth);
  EXPECT_LT(largest(dense(cv::Rect(40, 31, 11, 11)) - 20), 1.5);
  EXPECT_EQ(cv::countNonZero(dense == sparse), 32 * 18 - 1);
}

TEST(Depth, KeepsANarrowGapInADenseMap) {
  cv::Mat1f map(kScene, 2);
  map.colRange(41, 43) = 9;
  EXPECT_TRUE(same_bits(fill(cv::Mat1b(kScene, 99), map, {}, kDepth), map));
}

TEST(Depth, TheUnitDoesNotMatterAndZeroOrLessIsUnknown) {
  const Disc disc;
  cv::Mat1f sparse = on_grid(noisy(disc.truth, 0.5), {5, 5});
  const cv::Mat expected = fill(disc.image, sparse, {}, kDepth);
  for (const double unit : {1e-20, 1e3, 1e30}) {
    EXPECT_LT(mean_error(fill(disc.image, sparse * unit, {}, kDepth) / unit, expected), 1e-3);
  }
  cv::patchNaNs(sparse, 0);
  sparse(1, 1) = -1;
  EXPECT_TRUE(same_bits(fill(disc.image, sparse, {}, kDepth), expected));
}

TEST(SmallMap, CentresLieWhereResizePutsThem) {
  for (const cv::Size size : {cv::Size(24, 18), {32, 24}, {41, 31}, {90, 68}}) {
    const cv::Mat1f small = map_of(size, [&](int x, int y) {
      return (x + 0.5) * kScene.width / size.width + (y + 0.5) * kScene.height / size.height;
    });
    const cv::Mat error =
        fill(cv::Mat1b(kScene, 9), small) - map_of(kScene, [](int x, int y) { return x + y + 1; });
    EXPECT_LT(largest(error(cv::Rect(6, 6, 84, 60))), 0.05) << size;
  }
}

TEST(SmallMap, EdgesComeOutSharpFromMeansAndFromPointsDespiteHoles) {
  const Disc disc;
  const auto point = [&](int x, int y) { return disc.truth(4 * y + 2, 4 * x + 2); };
  for (const cv::Mat1f& small : {area_means(disc.truth, 4), map_of(kScene / 4, point)}) {
    small(cv::Rect(4, 7, 4, 4)).setTo(NAN);
    EXPECT_LT(mean_error(fill(disc.image, small), disc.truth), 0.1);
  }
}

TEST(SmallMap, MeansPlaceAnEdgeThatTheImageDoesNotShow) {
  const cv::Mat1f truth = map_of(kScene, [](int x, int /*y*/) { return x < 42 ? 0 : 8; });
  const cv::Mat dense = fill(cv::Mat1b(kScene, 9), area_means(truth, 8));
  EXPECT_NEAR(cv::mean(dense.colRange(40, 48))[0], 6, 0.3);
}

TEST(SmallMap, KeepsSamplesOnPixelsAndTheirRangeInAnyUnitAndOffset) {
  const cv::Mat1f small = noise(kScene / 3, CV_32FC1, 2, 3);
  const cv::Mat guide = waves(kScene);
  const cv::Mat1f dense = fill(guide, small);
  EXPECT_LE(largest(dense - 2.5), 0.5);
  for (const auto [x, y] : points(small.size()))
    ASSERT_EQ(dense(3 * y + 1, 3 * x + 1), small(y, x));
  EXPECT_LT(mean_error((fill(guide, small * -30 + 100) - 100) / -30, dense), 1e-3);
}

TEST(SmallMap, TakesChannelsAConfidenceAndEitherMethod) {
  cv::Mat2f small(kScene / 4, {3, -4});
  cv::Mat1f confidence(small.size(), 1);
  small(5, 5) = {99, 99};
  confidence(5, 5) = 0;
  for (const FillMethod method : {FillMethod::slanted, FillMethod::paper}) {
    cv::Mat support;
    const cv::Mat dense =
        fill(cv::Mat1b(kScene, 9), small, confidence, {.method = method}, &support);
    EXPECT_TRUE(same_bits(dense, cv::Mat2f(kScene, {3, -4})));
    ASSERT_EQ(support.size(), kScene);
    EXPECT_GT(support.at<float>(50, 50), 0.9);
  }
}

TEST(Noise, AFlatWallComesOutFlat) {
  const cv::Mat1f truth(kScene, 100);
  for (const cv::Mat1f& samples :
       {noisy(truth, 5), on_grid(noisy(truth, 5), {2, 2}), noisy(area_means(truth, 2), 5)}) {
    for (const bool depth : {false, true}) {
      const cv::Mat dense = fill(cv::Mat1b(kScene, 9), samples, {}, {.depth = depth, .noise = 5});
      EXPECT_LT(mean_error(dense, truth), 0.2);
    }
  }
}

TEST(Noise, EdgesAndSlopesSurvive) {
  const Disc disc;
  const cv::Mat1f truth = disc.truth + map_of(kScene, [](int x, int /*y*/) { return 0.2 * x; });
  EXPECT_LT(mean_error(fill(disc.image, noisy(area_means(truth, 2), 5), {}, {.noise = 5}), truth),
            0.8);
}

TEST(Noise, AJumpFarAboveTheNoiseStaysSharp) {
  const cv::Mat1f truth = map_of(kScene, [](int x, int y) { return x < 40 && y < 30 ? 900 : 300; });
  const cv::Mat guide = truth < 600;
  for (const cv::Mat1f& samples : {noisy(truth, 5), noisy(area_means(truth, 2), 5)}) {
    EXPECT_LT(mean_error(fill(guide, samples, {}, {.noise = 5}), truth), 1);
  }
}

TEST(Noise, SlightNoiseLeavesAScanItsShape) {
  const cv::Size size(97, 73);
  const cv::Mat1f truth = map_of(size, [](int /*x*/, int y) { return 600.0 / (8 + y); });
  const cv::Mat scan = on_grid(noisy(truth, 0.02), {2, 12});
  EXPECT_LT(mean_error(fill(waves(size), scan, {}, {.depth = true, .noise = 0.02F}), truth),
            mean_error(fill(waves(size), scan, {}, kDepth), truth));
}

/// Calls check(size of the map, options) for each way into the plane median.
template <class Check>
void for_each_sensor(cv::Size size, const Check& check) {
  for (const int factor : {1, 2}) {
    for (const FillOptions options :
         {FillOptions{.depth = factor == 1}, {.noise = 0.1F}, {.depth = true, .noise = 0.1F}}) {
      check(cv::Size((size.width + factor - 1) / factor, (size.height + factor - 1) / factor),
            options);
    }
  }
}

TEST(Sensor, OneSampleFillsANoisyImageOfAnySize) {
  for (const cv::Size size : {cv::Size(1, 1), {40, 1}, {1, 40}, {2, 3}, {203, 51}}) {
    for_each_sensor(size, [&](cv::Size map, const FillOptions& options) {
      cv::Mat1f sparse(map, NAN);
      sparse(map.height - 1, 0) = 7.25F;
      EXPECT_EQ(largest(fill(noise(size, CV_8UC1, 0, 256), sparse, {}, options) - 7.25), 0) << size;
    });
  }
}

TEST(Sensor, ExtremeValuesScalesAndConfidencesGiveFiniteResults) {
  const cv::Size size(40, 30);
  const cv::Mat guide = noise(size, CV_8UC3, 0, 256);
  for_each_sensor(size, [&](cv::Size map, FillOptions options) {
    cv::Mat1f sparse = on_grid(noise(map, CV_32FC1, 1, 2), {3, 3});
    cv::Mat1f confidence(map, 1e-30F);
    confidence(0, 0) = 1;
    for (const float wild : {1.0F, FLT_MAX}) {
      sparse(3, 3) = wild;
      sparse(6, 6) = -wild;
      sparse(9, 9) = 1 / wild;
      for (const float scale : {1e-6F, 20.0F, 1e6F}) {
        options.sigma_r = options.sigma_s = scale;
        for (const cv::Mat1f& trust : {cv::Mat1f(), confidence}) {
          const cv::Mat1f dense = fill(guide, sparse, trust, options);
          ASSERT_TRUE(
              std::all_of(dense.begin(), dense.end(), [](float v) { return std::isfinite(v); }))
              << map << options.depth << ' ' << options.noise << ' ' << wild << ' ' << scale;
        }
      }
    }
  });
}

TEST(Sensor, ThreadsChangeNoBit) {
  const cv::Size size(75, 290);
  const cv::Mat guide = waves(size);
  for_each_sensor(size, [&](cv::Size map, FillOptions options) {
    cv::Mat1f sparse = noise(map, CV_32FC1, 1, 2);
    sparse.setTo(NAN, noise(map, CV_32FC1, 0, 1, 2) < (map == size ? 0.9 : 0.1));
    options.threads = 1;
    const cv::Mat expected = fill(guide, sparse, {}, options);
    options.threads = 4;
    EXPECT_TRUE(same_bits(fill(guide, sparse, {}, options), expected));
  });
}

TEST(Sensor, RefusesWhatItCannotUse) {
  const cv::Mat guide = waves(kScene);
  const cv::Mat1f ones(kScene, 1);
  EXPECT_THROW(fill(guide, ones * 0, {}, kDepth), Error);
  EXPECT_THROW(fill(guide, cv::Mat2f(kScene, {1, 1}), {}, kDepth), Error);
  EXPECT_THROW(fill(guide, ones, {}, {.method = FillMethod::paper, .depth = true}), Error);
  for (const float noise : {-1.0F, NAN, INFINITY}) {
    EXPECT_THROW(fill(guide, ones, {}, {.noise = noise}), Error);
  }
  EXPECT_THROW(fill(guide, cv::Mat1f(24, 24, 1)), Error);
  EXPECT_THROW(fill(guide, cv::Mat1f(kScene * 2, 1)), Error);
  EXPECT_THROW(fill(guide, cv::Mat1f(kScene / 2, 1), ones), Error);
}

}  // namespace
}  // namespace geoflow
