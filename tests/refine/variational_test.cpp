#include "geoflow/refine/variational.h"

#include "geoflow/frame/blur.h"
#include "geoflow/refine/calibration.h"
#include "geoflow/refine/slopes.h"
#include "geoflow/refine/smoothness.h"
#include "geoflow/refine/tuning.h"
#include "tests/support/each_instruction_set.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

const cv::Point kNeighbours[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

double catmull_rom(const cv::Mat1d& image, cv::Point2d at) {
  const auto weight = [](double t) {
    return t < 1 ? 1.5 * t * t * t - 2.5 * t * t + 1 : -0.5 * t * t * t + 2.5 * t * t - 4 * t + 2;
  };
  at = {std::clamp(at.x, 0.0, image.cols - 1.0), std::clamp(at.y, 0.0, image.rows - 1.0)};
  double sum = 0;
  for (const auto [i, j] : points({4, 4})) {
    const int x = cvFloor(at.x) - 1 + i;
    const int y = cvFloor(at.y) - 1 + j;
    sum += weight(std::abs(at.x - x)) * weight(std::abs(at.y - y)) * clamped(image, x, y);
  }
  return sum;
}

/// One warp on whole images, in doubles.
class PlainWarp {
 public:
  PlainWarp(const cv::Mat1d& frame1, const cv::Mat1d& frame2, const cv::Mat1d& stiffness,
            const RefinementOptions& options, const cv::Mat2d& flow, const FlowSlopes& slopes,
            const Calibration& calibration)
      : calibration_(calibration),
        stiffness_(stiffness),
        slopes_(slopes),
        options_(options),
        flow_(flow),
        difference_(flow.size()) {
    for (const cv::Point p : points(flow.size())) {
      difference_(p) = calibration.exposure.gain * catmull_rom(frame2, target(p)) +
                       calibration.exposure.offset - frame1(p);
    }
    mean_ = frame1 + difference_ / 2;
  }

  cv::Mat2d solve() const {
    const cv::Rect image({}, flow_.size());
    cv::Mat2d update(flow_.size(), cv::Vec2d());
    for (int stage = 0; stage < 2 * tuning::kFewestSweeps; ++stage) {
      for (const cv::Point p : points(image.size())) {
        if ((p.x + p.y + stage) % 2 != 0) continue;
        const cv::Matx33d data = data_term(p);
        double diagonal = tuning::kDamping + tuning::kDataDamping * (data(0, 0) + data(1, 1));
        cv::Vec2d rhs(-data(0, 2), -data(1, 2));
        for (const cv::Point step : kNeighbours) {
          if (!image.contains(p + step)) continue;
          const double weight = link(p, step);
          diagonal += weight;
          rhs += weight * (flow_(p + step) + update(p + step) - flow_(p) - expected(p, step));
        }
        const cv::Vec2d solved =
            (data.get_minor<2, 2>(0, 0) + cv::Matx22d::eye() * diagonal).inv() * rhs;
        update(p) += tuning::kOverRelaxation * (solved - update(p));
      }
    }
    for (cv::Vec2d& motion : update) {
      for (double& part : motion.val) {
        part = std::clamp<double>(part, -tuning::kLongestUpdatePx, tuning::kLongestUpdatePx);
      }
    }
    return flow_ + update;
  }

 private:
  cv::Point2d target(cv::Point p) const { return cv::Point2d(p) + cv::Point2d(flow_(p)); }

  /// The change in the flow that smoothness expects of a step from p.
  cv::Vec2d expected(cv::Point p, cv::Point step) const {
    const auto slope = [&](FlowSlopes::Field field) { return slopes_.row(field, p.y)[p.x / 2]; };
    return {step.x * slope(FlowSlopes::kUx) + step.y * slope(FlowSlopes::kUy),
            step.x * slope(FlowSlopes::kVx) + step.y * slope(FlowSlopes::kVy)};
  }

  double link(cv::Point p, cv::Point step) const {
    if (step.x + step.y < 0) return link(p + step, -step);
    const auto flow = [&](cv::Point q) { return clamped(flow_, q.x, q.y); };
    const cv::Point side(step.y, step.x);
    const cv::Vec2d along = flow(p + step) - flow(p) - expected(p, step);
    const cv::Vec2d across =
        (flow(p + side) - flow(p - side) + flow(p + step + side) - flow(p + step - side)) / 4 -
        expected(p, side);
    const double squared = along.dot(along) + across.dot(across);
    return (tuning::kAlphaScale * options_.alpha + tuning::kNoiseSmoothness *
                                                       calibration_.noise_share *
                                                       (options_.gamma + options_.delta)) *
           stiffness_(p) * stiffness_(p + step) /
           std::sqrt(squared + std::pow(squared / tuning::kFlowJump, 2) +
                     tuning::kFlowKnee * tuning::kFlowKnee);
  }

  cv::Matx33d data_term(cv::Point p) const {
    const cv::Point2d to = target(p);
    if (!cv::Rect(2, 2, flow_.cols - 4, flow_.rows - 4).contains(p) || std::min(to.x, to.y) < 0 ||
        to.x > flow_.cols - 1 || to.y > flow_.rows - 1) {
      return {};
    }
    const auto first = [](const cv::Mat1d& image, cv::Point q, cv::Point step) {
      return (image(q + step) - image(q - step)) / 2;
    };
    const auto twice = [&](cv::Point a, cv::Point b) {
      return (first(mean_, p + a, b) - first(mean_, p - a, b)) / 2;
    };
    const cv::Vec2d right = expected(p, {1, 0}), down = expected(p, {0, 1});
    const cv::Matx33d stretch(1 + right[0], right[1], 0, down[0], 1 + down[1], 0, 0, 0, 1);
    const auto normal = [&](cv::Vec3d r) {
      r = stretch.inv() * r;
      return cv::Matx33d(r * r.t()) * (1 / (r[0] * r[0] + r[1] * r[1] + tuning::kFlatImage +
                                            std::pow(tuning::kFlatNoise * calibration_.noise, 2)));
    };
    const auto robust = [](const cv::Matx33d& m) {
      return m * (1 / std::sqrt(m(2, 2) + tuning::kDataKneePx * tuning::kDataKneePx));
    };
    const cv::Point x(1, 0);
    const cv::Point y(0, 1);
    double rough = 0;
    const auto along = [&](cv::Point step) {
      const cv::Vec3d gradient(first(mean_, p, x), first(mean_, p, y), 0),
          curvature(twice(x, step), twice(y, step), 0);
      const cv::Vec2d slope = (flow_(p + step) - flow_(p - step)) / 2 - expected(p, step);
      const cv::Vec2d bend = (flow_(p + step) + flow_(p - step)) / 2 - flow_(p);
      rough += slope.dot(slope) + bend.dot(bend);
      const double correction = (stretch.inv() * gradient).dot({slope[0], slope[1], 0}) +
                                (stretch.inv() * curvature).dot({bend[0], bend[1], 0});
      return normal({curvature[0], curvature[1], first(difference_, p, step) - correction});
    };
    const cv::Matx33d both =
        options_.gamma * robust(along(x) + along(y)) +
        options_.delta * robust(normal({first(mean_, p, x), first(mean_, p, y), difference_(p)}));
    return both * (1 / (1 + rough / (tuning::kRoughPx * tuning::kRoughPx)));
  }

  Calibration calibration_;
  const cv::Mat1d& stiffness_;
  const FlowSlopes& slopes_;
  RefinementOptions options_;
  const cv::Mat2d& flow_;
  cv::Mat1d difference_;
  cv::Mat1d mean_;
};

GEOFLOW_ON_EACH_INSTRUCTION_SET(Refinement);

TEST_P(Refinement, BlurredLuminanceEqualsItsPlainTwin) {
  const cv::Mat3b image = noise({43, 27}, CV_8UC3, 0, 256);
  for (const auto& [sigma, radius] :
       {std::pair(0.0F, 0), std::pair(0.7F, 2), std::pair(8.0F, 20)}) {
    const cv::Mat1d blurred =
        scaled(gaussian_blur(context, luminance_of(context, image), sigma), kLuminanceUnit);
    for (const cv::Point p :
         {cv::Point(0, 0), cv::Point(42, 26), cv::Point(17, 9), cv::Point(31, 18)}) {
      double sum = 0;
      double total = 0;
      for (const cv::Point tap : points({2 * radius + 1, 2 * radius + 1})) {
        const cv::Point offset = tap - cv::Point(radius, radius);
        const double weight =
            radius == 0 ? 1 : std::exp(-offset.ddot(offset) / (2 * sigma * sigma));
        sum += weight *
               cv::Vec3d(clamped(image, p.x + offset.x, p.y + offset.y)).dot({0.25, 0.5, 0.25});
        total += weight;
      }
      EXPECT_NEAR(blurred(p), sum / total, 3 * kLuminanceUnit) << sigma << p;
    }
  }
}

TEST_P(Refinement, StiffnessEqualsItsPlainTwin) {
  const cv::Mat1f edges = noise({43, 27}, CV_32F, 0, 1);
  const Plane<uint16_t> plane =
      gaussian_blur(context, luminance_of(context, waves(edges.size())), 0);
  const cv::Mat1d image = scaled(plane, kLuminanceUnit);
  const cv::Mat1d with_edges = scaled(stiffness(context, plane, edges), kStiffnessUnit);
  const cv::Mat1d alone = scaled(stiffness(context, plane, {}), kStiffnessUnit);
  for (const auto [x, y] : points(edges.size())) {
    const double gradient = std::hypot(clamped(image, x + 1, y) - clamped(image, x - 1, y),
                                       clamped(image, x, y + 1) - clamped(image, x, y - 1)) /
                            2;
    ASSERT_NEAR(with_edges(y, x),
                std::exp(-(tuning::kGradientStop * gradient + tuning::kEdgeStop * edges(y, x)) / 2),
                1e-4);
    ASSERT_NEAR(alone(y, x), std::exp(-tuning::kGradientStopAlone * gradient / 2), 1e-4);
  }
}

TEST_P(Refinement, AWarpEqualsItsPlainTwin) {
  const RefinementOptions options{.iterations = 1, .delta = 0.3F, .sigma = 0};
  // The first size has two bands; its flow is rough, so frame 2 is fetched pixel by pixel.
  for (const auto& [size, roughness] :
       {std::pair(cv::Size(37, 66), 0.6), std::pair(cv::Size(70, 9), 0.05),
        std::pair(cv::Size(1, 3), 0.3)}) {
    const cv::Mat frame1 = waves(size);
    const cv::Mat frame2 = waves(size, {2.2F, -1.6F});
    cv::Mat flow = noise(size, CV_32FC2, -roughness, roughness) + cv::Scalar(2.5, -1.5);
    const Plane<uint16_t> luminance = gaussian_blur(context, luminance_of(context, frame1), 0);
    const Plane<uint16_t> second = gaussian_blur(context, luminance_of(context, frame2), 0);
    const cv::Mat2f plain =
        PlainWarp(scaled(luminance, kLuminanceUnit), scaled(second, kLuminanceUnit),
                  scaled(stiffness(context, luminance, {}), kStiffnessUnit), options, flow,
                  FlowSlopes(context, flow), calibrate(luminance, second, flow))
            .solve();
    refine_variationally(context, PreparedFrame(frame1), PreparedFrame(frame2), {}, options, flow);
    // The kernels take their weights from approximate reciprocals.
    EXPECT_LT(largest(flow - plain), 0.005) << size;
  }
}

TEST(FlowSlopes, AreThoseOfTheFlowApartFromItsJumps) {
  Context context(2);
  cv::Mat2f flow(90, 120);
  for (const auto [x, y] : points(flow.size())) {
    flow(y, x) = {0.5F * x - 0.2F * y + (x > 61 ? 30.0F : 0.0F), 0.3F * x + 0.1F * y};
  }
  const FlowSlopes slopes(context, flow);
  EXPECT_NEAR(slopes.row(FlowSlopes::kUx, 40)[30], 0.5, 0.01);
  EXPECT_NEAR(slopes.row(FlowSlopes::kUy, 0)[0], -0.2, 0.01);
  EXPECT_NEAR(slopes.row(FlowSlopes::kVx, 89)[59], 0.3, 0.01);
  EXPECT_NEAR(slopes.row(FlowSlopes::kVy, 40)[30], 0.1, 0.01);
}

TEST(Calibration, FindsTheGainAndTellsNoiseFromFineTexture) {
  Context context(1);
  const cv::Size size(120, 90);
  const cv::Mat texture = noise(size, CV_8U, 0, 200), still = cv::Mat::zeros(size, CV_32FC2);
  const auto against = [&](const cv::Mat& other) {
    return calibrate(luminance_of(context, texture), luminance_of(context, other), still);
  };
  const Calibration darker = against(texture / 2 + 10);
  EXPECT_NEAR(darker.exposure.gain, 2, 0.01);
  EXPECT_NEAR(darker.exposure.offset, -20, 1);
  EXPECT_LT(darker.noise_share, 0.02);
  EXPECT_GT(against(noise(size, CV_8U, 0, 200, 2)).noise_share, 0.5);
}

TEST(Refine, MoreWarpsNeverHurtMuch) {
  Context context(2);
  cv::RNG random(19);
  const auto between = [&](double low, double high) {
    return static_cast<float>(std::exp(random.uniform(std::log(low), std::log(high))));
  };
  const cv::Size size(96, 64);
  for (int trial = 0; trial < 12; ++trial) {
    RefinementOptions options = {.alpha = between(0.05, 5),
                                 .gamma = between(0.2, 5),
                                 .delta = trial % 3 == 0 ? between(0.1, 2) : 0,
                                 .sigma = between(0.3, 3)};
    const Motion motion = translation(random.uniform(-3.0F, 3.0F), random.uniform(-3.0F, 3.0F));
    const PreparedFrame frame1(textured(size, motion, trial)),
        frame2(textured(size, translation(0, 0), trial));
    const auto error_after = [&](int warps) {
      cv::Mat2f flow(size, motion(0, 0) + cv::Vec2f(0.3F, -0.2F));
      options.iterations = warps;
      refine_variationally(context, frame1, frame2, {}, options, flow);
      return visible_error(flow, motion);
    };
    EXPECT_LT(error_after(100), 1.5 * error_after(5) + 0.05)
        << "alpha " << options.alpha << ", gamma " << options.gamma << ", sigma " << options.sigma;
  }
}

TEST_P(Refinement, RecoversASubPixelShift) {
  const cv::Size size(101, 75);
  for (const auto& [iterations, bound] : {std::pair{5, 0.04}, {10, 0.015}}) {
    cv::Mat flow(size, CV_32FC2, cv::Scalar(3, -1));
    refine_variationally(context, PreparedFrame(waves(size)),
                         PreparedFrame(waves(size, {3.3F, -1.4F})), {}, {iterations}, flow, {},
                         false);
    EXPECT_LT(cv::mean(errors(flow, translation(3.3F, -1.4F)))[0], bound);
  }
}

}  // namespace
}  // namespace geoflow
