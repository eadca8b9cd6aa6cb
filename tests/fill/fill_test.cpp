#include "geoflow/fill.h"

#include <gtest/gtest.h>

#include <cfloat>

#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

const cv::Size kSize(101, 67);

cv::Mat unknown(cv::Size size, int channels = 1) {
  return cv::Mat(size.height, size.width * channels, CV_32FC1, NAN).reshape(channels);
}

/// `truth` at every `step` pixels, and unknown elsewhere.
cv::Mat sampled(const cv::Mat& truth, cv::Size step) {
  cv::Mat sparse = unknown(truth.size(), truth.channels());
  for (int y = 0; y < truth.rows; y += step.height) {
    for (int x = 0; x < truth.cols; x += step.width) {
      std::memcpy(sparse.ptr(y, x), truth.ptr(y, x), truth.elemSize());
    }
  }
  return sparse;
}

cv::Mat1f ramp(cv::Size size) {
  cv::Mat1f plane(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) plane(y, x) = 0.5F * x + y;
  }
  return plane;
}

FillOptions with(FillMethod method, int threads = 0) {
  FillOptions options;
  options.method = method;
  options.threads = threads;
  return options;
}

class EachMethod : public testing::TestWithParam<FillMethod> {
 protected:
  cv::Mat filled(const cv::Mat& sparse, const cv::Mat& confidence = {}) {
    return fill(guide, sparse, confidence, with(GetParam()), &support);
  }

  cv::Mat guide = waves(kSize);
  cv::Mat support;
};
INSTANTIATE_TEST_SUITE_P(, EachMethod, testing::Values(FillMethod::slanted, FillMethod::paper),
                         [](const auto& method) { return method.index ? "paper" : "slanted"; });

TEST_P(EachMethod, OneSampleFillsANoisyImageOfAnySize) {
  for (const cv::Size size : {cv::Size(1, 1), {40, 1}, {1, 40}, {2, 3}, {700, 90}}) {
    guide = noise(size, CV_8UC1, 0, 256);
    cv::Mat1f sparse = unknown(size);
    sparse(0, 0) = -7.25F;
    EXPECT_EQ(largest(filled(sparse) + 7.25), 0) << size;
  }
}

TEST_P(EachMethod, UnitAndOffsetDoNotMatter) {
  const cv::Mat sparse = sampled(ramp(kSize) + noise(kSize, CV_32FC1, 0, 9), {6, 6});
  const cv::Mat expected = filled(sparse);
  for (const auto& [unit, offset] : {std::pair(1e-20, 0.0), {1e30, 0.0}, {-3.0, 1e4}}) {
    EXPECT_LT(largest(filled(sparse * unit + offset) / unit - offset / unit - expected), 0.01);
  }
}

TEST_P(EachMethod, TheLargestFloatsStayFinite) {
  cv::Mat1f sparse = unknown(kSize);
  sparse(3, 3) = FLT_MAX;
  sparse(50, 90) = -FLT_MAX;
  const cv::Mat1f dense = filled(sparse);
  EXPECT_TRUE(std::all_of(dense.begin(), dense.end(), [](float v) { return std::isfinite(v); }));
  EXPECT_GT(dense(4, 4), FLT_MAX / 2);
}

TEST_P(EachMethod, ChannelsDoNotDisturbEachOther) {
  for (const int channels : {2, 3, 7, 17}) {
    const cv::Mat sparse = sampled(noise(kSize, CV_32FC(channels), 0, 1), {7, 7});
    cv::Mat last;
    cv::Mat last_of_all;
    cv::extractChannel(sparse, last, channels - 1);
    cv::extractChannel(filled(sparse), last_of_all, channels - 1);
    EXPECT_LT(largest(filled(last) - last_of_all), 1e-3) << channels;
  }
}

TEST_P(EachMethod, ScribblesSpreadUpToAnEdgeInATexture) {
  guide = noise({400, 60}, CV_8UC3, 60, 80);
  guide.colRange(100, 400) += cv::Scalar(120, 0, 60);
  cv::Mat1f sparse = unknown(guide.size());
  sparse(cv::Rect(80, 20, 2, 20)) = 0;
  sparse(cv::Rect(300, 20, 2, 20)) = 1;
  const cv::Mat dense = filled(sparse);
  EXPECT_LT(largest(dense.colRange(0, 99)), 0.05);
  EXPECT_LT(largest(dense.colRange(GetParam() == FillMethod::paper ? 250 : 101, 400) - 1), 0.05);
}

TEST_P(EachMethod, ConfidenceWeighsSamples) {
  guide = cv::Mat1b(kSize, 0);
  cv::Mat1f sparse = sampled(cv::Mat1f(kSize, 0.0F), {2, 2});
  cv::Mat1f confidence(kSize, 1);
  sparse(30, 50) = 100;
  const auto pull = [&](double scale) {
    return filled(sparse, confidence * scale).at<float>(31, 51);
  };
  const float trusted = pull(1);
  EXPECT_GT(trusted, 0.05);
  EXPECT_NEAR(pull(1e-30), pull(1e-6), 1e-3);
  confidence(30, 50) = 0.1F;
  EXPECT_LT(pull(1), 0.2 * trusted);
  EXPECT_GT(pull(1), 0.02 * trusted);
  confidence(30, 50) = 0;
  EXPECT_EQ(pull(1), 0);
}

TEST_P(EachMethod, SupportFallsBehindEdgesAndWithConfidence) {
  guide = cv::Mat1b(kSize, 0);
  guide.colRange(50, kSize.width) = 255;
  cv::Mat1f sparse = unknown(kSize);
  sparse(30, 45) = 1;
  filled(sparse);
  EXPECT_NEAR(support.at<float>(30, 45), 1, 1e-4);
  EXPECT_GT(support.at<float>(30, 40), 0.8);
  EXPECT_LT(support.at<float>(30, 55), 0.001);
  filled(sparse, cv::Mat1f(kSize, 0.25F));
  EXPECT_NEAR(support.at<float>(30, 45), 0.25, 1e-4);
}

TEST_P(EachMethod, ThreadsAndStridesChangeNoBit) {
  const cv::Mat sparse = sampled(noise(kSize, CV_32FC2, 0, 1), {5, 5});
  const cv::Rect part(3, 2, 90, 60);
  const cv::Mat expected = fill(guide(part).clone(), sparse(part).clone(), {}, with(GetParam(), 1));
  for (const int threads : {2, 5}) {
    EXPECT_TRUE(
        same_bits(fill(guide(part), sparse(part), {}, with(GetParam(), threads)), expected));
  }
}

TEST(Fill, KeepsSamplesAndStaysWithinTheirRange) {
  const cv::Mat1f sparse = sampled(noise(kSize, CV_32FC1, 2, 3), {4, 4});
  const cv::Mat1f dense = fill(waves(kSize), sparse);
  EXPECT_LE(largest(dense - 2.5), 0.5);
  for (int y = 0; y < kSize.height; y += 4) {
    for (int x = 0; x < kSize.width; x += 4) ASSERT_EQ(dense(y, x), sparse(y, x));
  }
}

TEST(Fill, FollowsASlopeBetweenLidarRowsFarFromTheOrigin) {
  const cv::Size size(4000, 49);
  const cv::Mat guide = noise(size, CV_8UC3, 100, 140);
  const cv::Mat truth = ramp(size);
  const cv::Mat sparse = sampled(truth, {2, 12});
  const auto error_of = [&](FillMethod method) {
    const cv::Mat error = fill(guide, sparse, {}, with(method)) - truth;
    return cv::mean(cv::abs(error.colRange(3500, 4000)))[0];
  };
  EXPECT_LT(error_of(FillMethod::slanted), 0.2);
  EXPECT_GT(error_of(FillMethod::paper), 1);
}

TEST(Fill, ThePapersMethodIsTheWeightedMean) {
  cv::Mat1f sparse = unknown({31, 1});
  sparse(0, 0) = 0;
  sparse(0, 30) = 1;
  FillOptions options = with(FillMethod::paper);
  options.sigma_s = 20;
  const cv::Mat1f dense = fill(cv::Mat1b(1, 31, 9), sparse, {}, options);
  EXPECT_NEAR(dense(0, 10), std::exp(-2.0) / (std::exp(-1.0) + std::exp(-2.0)), 1e-4);
}

TEST(Fill, ExtremeScalesGiveFiniteValues) {
  const cv::Mat sparse = sampled(ramp(kSize), {9, 9});
  for (const float sigma_r : {1e-6F, 1e6F}) {
    for (const float sigma_s : {1e-6F, 1e6F}) {
      const FillOptions options = {.sigma_r = sigma_r, .sigma_s = sigma_s};
      EXPECT_LT(largest(fill(waves(kSize), sparse, {}, options)), largest(ramp(kSize)));
    }
  }
}

TEST(Fill, RefusesWhatItCannotUse) {
  const cv::Mat guide = waves(kSize);
  const cv::Mat1f ones(kSize, 1);
  cv::Mat2f half_known(kSize, {1, INFINITY});
  EXPECT_THROW(fill(guide, half_known), Error);
  EXPECT_THROW(fill(guide, ones, ones * 0), Error);
  EXPECT_THROW(fill(guide, ones, ones * 2), Error);
  EXPECT_THROW(fill(guide, ones.t()), Error);
  EXPECT_THROW(fill(cv::Mat(), ones), Error);
  EXPECT_THROW(fill(guide, ones, {}, {.sigma_r = 0, .sigma_s = 1}), Error);
}

}  // namespace
}  // namespace geoflow
