#include "geoflow/interpolate/track.h"

#include "geoflow/interpolate/tuning.h"
#include "tests/interpolate/fixture.h"

namespace geoflow {
namespace {

using Patch = cv::Vec<double, 16>;

double bilinear(const cv::Mat1d& image, cv::Vec2d at) {
  double sum = 0;
  for (const auto [i, j] : points({2, 2})) {
    const int x = cvFloor(at[0]) + i;
    const int y = cvFloor(at[1]) + j;
    sum += (1 - std::abs(at[0] - x)) * (1 - std::abs(at[1] - y)) * clamped(image, x, y);
  }
  return sum;
}

/// The patch of `cell` under a motion that is a function of the offset from the cell's centre,
/// scaled so that dot products are covariances.
Patch patch(const cv::Mat1d& half, cv::Point cell, const Motion& motion) {
  Patch values;
  for (const auto [i, j] : points({4, 4})) {
    values[4 * j + i] = bilinear(half, cv::Vec2d(2 * cell.x + i - 1, 2 * cell.y + j - 1) +
                                           cv::Vec2d(motion(2 * i - 3, 2 * j - 3)) / 2);
  }
  return (values - Patch::all(cv::mean(values)[0])) / 4;
}

struct PlainTrack {
  PlainTrack(const cv::Mat1d& half1, const cv::Mat1d& half2, cv::Point cell, const Motion& motion) {
    const auto moved = [&](float u, float v) { return patch(half1, cell, translation(u, v)); };
    const Patch dx = (moved(2, 0) - moved(-2, 0)) / 4;
    const Patch dy = (moved(0, 2) - moved(0, -2)) / 4;
    const cv::Matx22d tensor(dx.dot(dx), dx.dot(dy), dx.dot(dy), dy.dot(dy));
    const double trace = cv::trace(tensor);
    corner = trace / 2 - std::sqrt(trace * trace / 4 - cv::determinant(tensor));
    contrast = moved(0, 0).dot(moved(0, 0));

    const Patch target = patch(half2, cell, motion);
    const Patch difference = moved(0, 0) - target;
    const double error = difference.dot(difference);
    const cv::Vec2d along(difference.dot(dx), difference.dot(dy));
    step =
        (tensor + cv::Matx22d::eye() * (tuning::kStepDamping * error + 1e-4 * trace + 3e-3)).inv() *
        along;
    const double noise = tuning::kNoiseLevels * tuning::kNoiseLevels;
    mismatch = tuning::kLeastMismatch + std::sqrt((error - step.dot(along) + noise / 4) /
                                                  (contrast + target.dot(target) + noise));
    for (double& part : step.val) {
      part = std::clamp<double>(part, -tuning::kLongestStepPx, tuning::kLongestStepPx);
    }
    const cv::Point2d centre =
        cv::Point2d(2 * cell) + cv::Point2d(cv::Vec2d(motion(0, 0)) + cv::Vec2d(1, 1)) / 2;
    seen = cv::Rect2d(0, 0, half2.cols - 1, half2.rows - 1).contains(centre);
  }

  double corner, contrast, mismatch;
  cv::Vec2d step;
  bool seen;
};

GEOFLOW_ON_EACH_INSTRUCTION_SET(Tracking);

TEST_P(Tracking, EqualsItsPlainTwin) {
  const HalfFrame frame1 = halve(context, waves(kOddSize));
  const HalfFrame frame2 = halve(context, waves(kOddSize, {5.3F, -2.4F}));
  const cv::Mat1d half1 = scaled(frame1.luminance, HalfFrame::kUnit);
  const cv::Mat1d half2 = scaled(frame2.luminance, HalfFrame::kUnit);
  const Samples before = scattered_samples(context, kOddSize, translation(5, -2), 1);
  Samples samples = scattered_samples(context, kOddSize, translation(5, -2), 1);
  const Models models = random_models(context, samples.grid, 5);
  Evidence evidence(context, samples.grid);
  measure_texture(context, frame1, samples, evidence);
  track_samples(context, frame1, frame2, models, tuning::kLongestStepPx, samples, evidence);
  track_rivals(context, frame1, frame2, models, samples, evidence);

  for (const cv::Point p : points(samples.grid)) {
    const auto at = [&](const Plane<float>& plane) { return plane[p.y][p.x]; };
    if (at(samples.present) == 0) {
      ASSERT_EQ(motion_of(samples, p), cv::Vec2d(0, 0));
      continue;
    }
    const auto model = [&](float dx, float dy) {
      return cv::Vec2f(model_at(models, p.x, p.y, dx, dy) + reference_at(samples, p, dx, dy));
    };
    const PlainTrack own(half1, half2, p, [&](float dx, float dy) {
      return model(dx, dy) + cv::Vec2f(motion_of(before, p) -
                                       model_at(models, p.x, p.y, at(samples.dx), at(samples.dy)));
    });
    ASSERT_NEAR(at(evidence.corner), own.corner, 1e-3);
    ASSERT_NEAR(at(evidence.contrast), own.contrast, 1e-2);
    ASSERT_NEAR(at(evidence.mismatch), own.seen ? own.mismatch : 1, 1e-3);
    ASSERT_LT(
        cv::norm(motion_of(samples, p) - motion_of(before, p) - own.step * (own.seen ? 1 : 0)),
        1e-3);

    const PlainTrack rival(half1, half2, p, model);
    const bool differs =
        cv::norm(model_at(models, p.x, p.y, 0, 0) - motion_of(samples, p)) > tuning::kRivalPx;
    ASSERT_NEAR(at(evidence.rival_mismatch),
                !differs     ? 0
                : rival.seen ? rival.mismatch
                             : at(evidence.mismatch),
                1e-3);
  }
}

}  // namespace
}  // namespace geoflow
