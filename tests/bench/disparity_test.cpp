#include <cmath>
#include <opencv2/core.hpp>

#include "bench/fill/interpolators.h"
#include "bench/fill/kernel_regression.h"
#include "bench/fill/sampling.h"
#include "bench/fill/search.h"
#include "bench/report/picture.h"
#include "tests/bench/fixture.h"
#include "tests/support/synthetic.h"

namespace geoflow::bench {
namespace {

const cv::Size kSize(50, 40);
const cv::Mat kEverywhere(kSize, CV_8UC1, cv::Scalar(255));

SparseMap map_of(const cv::Mat& image, const cv::Mat& truth, const cv::Mat& mask) {
  cv::Mat1f samples(truth.size(), NAN);
  truth.copyTo(samples, mask);
  return SparseMap({"", as_colour(image), samples, truth});
}

TEST(Sampling, TakesItsShareOfTheKnownPixels) {
  cv::Mat image(kSize, CV_8UC1, cv::Scalar(0));
  image.colRange(22, 50) = 200;
  cv::Mat known = kEverywhere.clone();
  known.rowRange(0, 10) = 0;
  const cv::Mat by_gradient = sample_by_gradient(image, known, 0.03);
  const cv::Mat by_patch = sample_strongest_in_patch(image, known, 5);
  EXPECT_EQ(cv::countNonZero(by_gradient.colRange(21, 23)), 60);
  EXPECT_EQ(cv::countNonZero(by_patch.colRange(21, 23)), 6);
  for (const cv::Mat& mask :
       {by_gradient, by_patch, sample_grid(known, 5), sample_randomly(known, 0.03)}) {
    EXPECT_EQ(cv::countNonZero(mask), 60);
    EXPECT_EQ(cv::countNonZero(mask & ~known), 0);
  }
}

TEST(KernelRegression, EqualsTheSumOverAllSamples) {
  const SparseMap map = map_of(noise(kSize, CV_8UC3, 100, 130), noise(kSize, CV_32FC1, 0, 1),
                               sample_randomly(kEverywhere, 0.05));
  for (const double sigma_r : {20.0, HUGE_VAL}) {
    const cv::Mat1f result = kernel_regression(map, 3, sigma_r, kEverywhere);
    for (const cv::Point p : {cv::Point(0, 0), {16, 15}, {30, 20}, {49, 39}}) {
      double sum = 0;
      double total = 0;
      for (const cv::Point& q : map.points) {
        const double colour = cv::norm(cv::Vec3d(map.guide(p)) - cv::Vec3d(map.guide(q))) / sigma_r;
        const double weight = std::exp(-((p - q).ddot(p - q) / 9 + colour * colour) / 2);
        sum += weight * map.values(q);
        total += weight;
      }
      EXPECT_NEAR(result(p), sum / total, 1e-3);
    }
  }
}

TEST(Interpolators, DelaunayReproducesAPlaneAndTheOthersAConstant) {
  cv::Mat1f plane(kSize);
  plane.forEach([](float& value, const int* at) { value = 2.0F * at[0] - 0.5F * at[1]; });
  const Interpolator methods[] = {{"delaunay", interpolators::linear},
                                  {"nearest", interpolators::nearest},
                                  {"nadaraya-watson", interpolators::nadaraya_watson, {}, {4}},
                                  {"bilateral", interpolators::bilateral, {}, {4, 20}},
                                  {"smoother", interpolators::smoother, {}, {100, 8}},
                                  {"paper", interpolators::paper, {}, {12.5, 25}},
                                  {"ours", interpolators::ours}};
  for (const Interpolator& method : methods) {
    const cv::Mat truth = method.name == "delaunay" ? plane : cv::Mat1f(kSize, 7);
    const SparseMap map = map_of(waves(kSize), truth, sample_grid(kEverywhere, 5));
    cv::Mat result = method.run(map, method.parameters, kEverywhere);
    if (result.channels() == 2) result = weighted_means(result);
    EXPECT_LT(largest(cv::Mat(result - truth)(cv::Rect(2, 2, 46, 36))), 0.01) << method.name;
  }
}

TEST(SparseMap, CompletesAResultWithTheSamplesAndTheNearestOne) {
  const SparseMap map = map_of(cv::Mat1b(1, 5, 9), cv::Mat1f({1, 5}, {1, 2, 3, 4, 5}),
                               cv::Mat1b({1, 5}, {1, 0, 0, 0, 1}));
  const cv::Mat result = map.completed_with_samples(cv::Mat1f({1, 5}, {8, NAN, 8, -HUGE_VALF, 8}));
  EXPECT_TRUE(same_bits(result, cv::Mat1f({1, 5}, {1, 1, 8, 5, 5})));
}

TEST(Search, FollowsADiagonalValleyAndStopsAtItsBound) {
  const Parameters best = search_parameters({1, 1}, [](const Parameters& p) {
    return 10 * std::abs(std::log2(p[0] / p[1])) + std::abs(std::log2(p[0]) - 3.5);
  });
  EXPECT_NEAR(best[0], std::exp2(3.5), 1e-9);
  EXPECT_NEAR(best[1], std::exp2(3.5), 1e-9);
  EXPECT_EQ(search_parameters({2}, [](const Parameters& p) { return -p[0]; }), Parameters{512});
}

}  // namespace
}  // namespace geoflow::bench
