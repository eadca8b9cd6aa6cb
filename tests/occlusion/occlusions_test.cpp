#include "geoflow/occlusion/occlusions.h"

#include <gtest/gtest.h>

#include <cmath>

#include "geoflow/error.h"
#include "geoflow/frame/blur.h"
#include "geoflow/occlusion/tuning.h"
#include "tests/support/each_instruction_set.h"
#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

const cv::Size kSize(75, 50);

cv::Mat2f uniform(cv::Size size, float u, float v) {
  return {size, cv::Vec2f(u, v)};
}

/// A square that moves 8 px to the right over a still background.
struct Layers {
  Layers() {
    const cv::Rect square(20, 15, 20, 20);
    const cv::Rect moved = square + cv::Point(8, 0);
    const cv::Mat texture = waves(square.size(), {}, 2);
    texture.copyTo(frame1(square));
    texture.copyTo(frame2(moved));
    forward(square) = cv::Vec2f(8, 0);
    backward(moved) = cv::Vec2f(-8, 0);
    hidden(moved) = 255;
    hidden(square) = 0;
  }

  cv::Mat frame1 = waves(kSize);
  cv::Mat frame2 = waves(kSize);
  cv::Mat2f forward = uniform(kSize, 0, 0);
  cv::Mat2f backward = uniform(kSize, 0, 0);
  cv::Mat1b hidden = cv::Mat1b::zeros(kSize);
};

TEST(Occlusions, AreTheStripThatALayerCovers) {
  const Layers scene;
  for (const cv::Mat& mask :
       {find_occlusions(scene.forward, scene.backward, scene.frame1, scene.frame2, 1),
        find_occlusions(scene.forward, scene.backward, {}, {}, 1)}) {
    EXPECT_GE(cv::countNonZero(mask & scene.hidden), 156);  // All 160 but the corners.
    EXPECT_LT(cv::countNonZero(mask & ~scene.hidden), 60);  // At most a rim of one pixel.
  }
}

TEST(Occlusions, IncludeWhatLeavesTheFrame) {
  const cv::Mat mask = find_occlusions(uniform(kSize, 5, -3), uniform(kSize, -5, 3), waves(kSize),
                                       waves(kSize, {5, -3}), 1);
  cv::Mat1b expected(kSize, 255);
  expected(cv::Rect(0, 3, kSize.width - 5, kSize.height - 3)) = 0;
  EXPECT_TRUE(same_bits(mask, expected));
}

TEST(Occlusions, IgnoreAChangeOfExposure) {
  const cv::Mat still = uniform(kSize, 0, 0);
  EXPECT_EQ(cv::countNonZero(find_occlusions(still, still, waves(kSize), waves(kSize) * 0.4, 1)),
            0);
}

TEST(Occlusions, IgnoreASurfaceThatShrinks) {
  cv::Mat2f forward(kSize);
  cv::Mat2f backward(kSize);
  for (const cv::Point p : points(kSize)) {
    const cv::Vec2f from_centre(p.x - 37, p.y - 25);
    forward(p) = from_centre * -0.2F;
    backward(p) = from_centre * 0.25F;
  }
  EXPECT_EQ(cv::countNonZero(find_occlusions(forward, backward, {}, {}, 1)), 0);
}

TEST(Occlusions, IncludeUnknownFlowAndNothingFarFromIt) {
  for (const float unknown : {NAN, INFINITY, -1e30F}) {
    cv::Mat2f forward = uniform(kSize, 0, 0);
    cv::Mat2f backward = uniform(kSize, 0, 0);
    forward(7, 74)[1] = unknown;
    backward(cv::Rect(30, 30, 5, 5)) = cv::Vec2f(unknown, 0);
    cv::Mat1b mask = find_occlusions(forward, backward, waves(kSize), waves(kSize), 1);
    EXPECT_EQ(mask(7, 74), 255);
    EXPECT_EQ(mask(32, 32), 255);
    mask(cv::Rect(29, 29, 7, 7)) = 0;
    EXPECT_EQ(cv::countNonZero(mask), 1);
  }
}

TEST(Occlusions, DependOnNeitherThreadsNorStrides) {
  for (const cv::Size size : {cv::Size(1, 1), cv::Size(2, 33), cv::Size(33, 1), kSize}) {
    const cv::Rect part({}, size);
    const cv::Mat forward = noise(size * 2, CV_32FC2, -1, 1, 1)(part);
    const cv::Mat backward = noise(size * 2, CV_32FC2, -1, 1, 2)(part);
    const cv::Mat frame = waves(size * 2)(part);
    EXPECT_TRUE(same_bits(
        find_occlusions(forward, backward, frame, frame, 5),
        find_occlusions(forward.clone(), backward.clone(), frame.clone(), frame.clone(), 1)));
  }
}

TEST(Occlusions, RefuseInputThatDoesNotFit) {
  const cv::Mat flow = uniform(kSize, 0, 0);
  const cv::Mat frame = waves(kSize);
  EXPECT_THROW(find_occlusions({}, {}, {}, {}, 1), Error);
  EXPECT_THROW(find_occlusions(flow, frame, {}, {}, 1), Error);
  EXPECT_THROW(find_occlusions(flow, flow.rowRange(0, 9), {}, {}, 1), Error);
  EXPECT_THROW(find_occlusions(flow, flow, {}, frame, 1), Error);
  EXPECT_THROW(find_occlusions(flow, flow, frame, frame.rowRange(0, 9), 1), Error);
}

double tent(cv::Point2d offset) {
  return std::max(0.0, 1 - std::abs(offset.x)) * std::max(0.0, 1 - std::abs(offset.y));
}

/// The kernels' plain twin, for equal exposures and for flows of under half a pixel.
cv::Mat1d plain_evidence(const cv::Mat2f& forward, const cv::Mat2f& backward,
                         const cv::Mat1d& frame1, const cv::Mat1d& frame2) {
  using namespace occlusion;
  const cv::Rect frame({}, forward.size());
  cv::Mat1d covered = cv::Mat1d::zeros(frame.size());
  cv::Mat1d difference = frame1.clone();
  for (const cv::Point p : points(frame.size())) {
    for (const cv::Point corner : points({3, 3})) {
      const cv::Point step = corner - cv::Point(1, 1);
      const cv::Point q = p + step;
      if (frame.contains(q)) covered(q) += tent(cv::Point2f(backward(p)) - cv::Point2f(step));
      difference(p) -=
          clamped(frame2, q.x, q.y) * tent(cv::Point2f(forward(p)) - cv::Point2f(step));
    }
  }
  const auto saturated = [](double size, double half) { return size / (size + half); };
  cv::Mat1d evidence(frame.size());
  for (const auto [x, y] : points(frame.size())) {
    const double length = std::hypot(cv::norm(forward(y, x)), cv::norm(backward(y, x)));
    const double slope = std::abs(clamped(difference, x + 1, y) - clamped(difference, x - 1, y)) +
                         std::abs(clamped(difference, x, y + 1) - clamped(difference, x, y - 1));
    evidence(y, x) =
        kWithFrames.uncovered * std::max(0.0, 1 - covered(y, x)) +
        kWithFrames.inconsistency *
            saturated(cv::norm(forward(y, x) + backward(y, x)),
                      kInconsistencyHalfPx + kInconsistencyHalfShare * length) +
        kWithFrames.difference * saturated(std::abs(difference(y, x)), kDifferenceHalf) +
        kWithFrames.structure * saturated(slope / 2, kStructureHalf);
  }
  return evidence;
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(OcclusionKernels);

TEST_P(OcclusionKernels, AgreeWithTheirPlainTwin) {
  const cv::Mat forward = noise(kSize, CV_32FC2, -0.49, 0.49, 1);
  const cv::Mat backward = noise(kSize, CV_32FC2, -0.49, 0.49, 2);
  const cv::Mat frame = noise(kSize, CV_8UC1, 0, 256, 3);
  const cv::Mat1d levels = scaled(
      gaussian_blur(context, luminance_of(context, frame), occlusion::kBlurPx), kLuminanceUnit);
  const cv::Mat1d evidence = plain_evidence(forward, backward, levels, levels);
  const PreparedFrame prepared(frame);
  const cv::Mat1b mask = find_occlusions(context, forward, backward, &prepared, &prepared);
  for (const cv::Point p : points(kSize)) {
    double excess = -occlusion::kWithFrames.threshold;
    for (const auto [x, y] : points({3, 3}))
      excess += clamped(evidence, p.x + x - 1, p.y + y - 1) / 9;
    ASSERT_TRUE(std::abs(excess) < 1e-3 || mask(p) == (excess > 0 ? 255 : 0)) << p;
  }
  EXPECT_GT(cv::countNonZero(mask), 50);
  EXPECT_GT(cv::countNonZero(~mask), 50);
}

}  // namespace
}  // namespace geoflow
