#include "geoflow/interpolate/candidates.h"

#include "tests/interpolate/fixture.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

/// The first channel of the model's comparison.
constexpr int kOfModel = 10;

/// By the four pixels around `near`.
double plain_bilinear(const cv::Mat1d& image, cv::Vec2d at, cv::Vec2d near) {
  const int left = cvFloor(near[0]), top = cvFloor(near[1]);
  const auto share = [](int side, double part) { return side == 1 ? part : 1 - part; };
  double sum = 0;
  for (const auto [i, j] : points({2, 2})) {
    sum += share(i, at[0] - left) * share(j, at[1] - top) * clamped(image, left + i, top + j);
  }
  return sum;
}

/// A cell's patch against frame 2, in doubles.
struct PlainComparison {
  PlainComparison(const cv::Mat1d& first, const cv::Mat1d& second, cv::Point cell,
                  const cv::Vec2d& motion, const cv::Matx22d& slopes) {
    cv::Matx44d products;  // Of the gradient, the difference and the target.
    cv::Vec4d sums;
    const bool is_gentle = std::max(cv::norm(slopes.row(0), cv::NORM_L1),
                                    cv::norm(slopes.row(1), cv::NORM_L1)) <= tuning::kGentleSlope;
    for (const cv::Point offset : points({4, 4})) {
      const cv::Point p = 2 * cell + offset - cv::Point(1, 1);
      const cv::Vec2d quarter(offset.x < 2 ? -1 : 1, offset.y < 2 ? -1 : 1);
      const cv::Vec2d shifted = cv::Vec2d(p.x, p.y) + motion / 2, at = shifted + slopes * quarter;
      const double target = plain_bilinear(second, at, is_gentle ? shifted : at);
      const cv::Vec4d terms((first(p.y, p.x + 1) - first(p.y, p.x - 1)) / 4,
                            (first(p.y + 1, p.x) - first(p.y - 1, p.x)) / 4, first(p) - target,
                            target);
      sums += terms;
      products += terms * terms.t();
      if (cv::Rect(1, 1, 2, 2).contains(offset)) own_error += std::abs(terms[2]) / 4;
    }
    products -= sums * sums.t() * (1.0 / 16);
    error = products(2, 2);
    contrast = products(3, 3);
    const cv::Vec2d along(products(0, 2), products(1, 2));
    const double damping =
        tuning::kStepDamping * error + 1e-4 * (products(0, 0) + products(1, 1)) + 0.05;
    step = (products.get_minor<2, 2>(0, 0) + damping * cv::Matx22d::eye()).inv() * along;
    for (double& part : step.val)
      part = std::clamp<double>(part, -tuning::kLongestStepPx, tuning::kLongestStepPx);
    remaining = error - step.dot(along);
  }

  double own_error = 0, error, remaining, contrast;
  cv::Vec2d step;
};

cv::Vec2d candidate_at(Candidates& candidates, int kind, cv::Point cell) {
  Arena arena;
  const Plane<float> motions = candidates.motions(arena, cell.y);
  return cv::Vec2d(
             candidates.evidence.samples.reference.at(cell_centre(cell.x), cell_centre(cell.y))) +
         cv::Vec2d(motions[2 * kind][cell.x], motions[2 * kind + 1][cell.x]);
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(ProposedCandidates);

TEST_P(ProposedCandidates, AreTrackedAndComparedAsByThePlainTwin) {
  const cv::Size size(171, 45);
  const cv::Mat3b image1 = waves(size), image2 = waves(size, {1.7F, -0.6F});
  Scene scene(context, image1, image2, translation(1.7F, -0.6F));
  Evidence& evidence = scene.evidence;
  evidence.exposure = {0.9F, 11};
  const cv::Mat1d first = scaled(evidence.frame1.luminance, kLuminanceUnit);
  const cv::Mat1d second = scaled(evidence.frame2->luminance, 0.9 * kLuminanceUnit) + 11;
  const cv::Size grid = evidence.samples.grid;
  // Smooth models are fetched by rows, and rough ones cell by cell.
  for (const Models& models : std::array{Models(context, grid), random_models(context, grid, 2)}) {
    Candidates candidates(context, evidence, models, kRounds - 1);
    Tensor features(context.arena, grid, kRoundFeatures);
    for (int y = 0; y < grid.height; ++y) candidates.propose(y, features[y]);
    for (const cv::Point inner : points(grid - cv::Size(4, 4))) {
      const cv::Point cell = inner + cv::Point(2, 2);
      const auto at = [&](const Plane<float>& plane) { return plane[cell.y][cell.x]; };
      const cv::Matx22d slopes(at(models.ux), at(models.uy), at(models.vx), at(models.vy));
      const cv::Vec2d motion = candidate_at(candidates, candidate::kModel, cell);
      const PlainComparison plain(first, second, cell, motion, slopes);
      ASSERT_LT(cv::norm(candidate_at(candidates, candidate::kTrackedModel, cell) - motion -
                         plain.step - slopes * plain.step),
                2e-3);

      const cv::Vec3d change = block_mean(image1, cell.x, cell.y, 4) -
                               0.9 * block_mean(image2, cell.x + std::rint(motion[0] / 2) / 2,
                                                cell.y + std::rint(motion[1] / 2) / 2, 4);
      const double chroma =
          std::abs(change.dot({-1, 0, 1})) + std::abs(change.dot({-0.5, 1, -0.5}));
      const double least = tuning::kLeastIntensity;
      const double expected[] = {
          plain_feature(plain.own_error, least),
          plain_feature(chroma, least),
          plain_root_feature(plain.error / 16, least),
          plain_root_feature(plain.remaining / 16, least),
          plain_root_feature(plain.step.dot(plain.step), tuning::kLeastPx / 4),
          plain_root_feature(plain.contrast / 16, least),
          0,
          plain_root_feature(motion.dot(motion), tuning::kLeastPx)};
      for (int i = 0; i < 8; ++i)
        ASSERT_TRUE(is_feature(channel_at(features[cell.y], cell.x, kOfModel + i), expected[i]))
            << i << cell;
    }
  }
}

TEST_P(ProposedCandidates, HaveTheNeighboursMotionAsTheRivalWhereItFitsBetter) {
  const cv::Size size(160, 40);
  const Scene scene(context, textured(size, translation(8, 0)), textured(size), translation(8, 0));
  const cv::Size grid = scene.evidence.samples.grid;
  // Two columns of cells are wrong in one way, and the cells to their right in another.
  Models models(context, grid);
  view(models.u).colRange(19, 21) = -12;
  view(models.u).colRange(21, 25) = 20;
  Candidates candidates(context, scene.evidence, models, kRounds - 1);
  Tensor features(context.arena, grid, kRoundFeatures);
  candidates.propose(5, features[5]);
  EXPECT_LT(cv::norm(candidate_at(candidates, candidate::kTrackedRival, {20, 5}) - cv::Vec2d(8, 0)),
            0.2);
  EXPECT_EQ(candidates.motions(context.arena, 5)[2 * candidate::kTrackedRival][5],
            candidate::kAbsent);
  // Cell 19 lands where cell 16 does, and cell 5 alone.
  EXPECT_EQ(channel_at(features[5], 19, kOfModel + 8),
            2 * channel_at(features[5], 5, kOfModel + 8));
  EXPECT_LT(channel_at(features[5], 19, kOfModel + 9), channel_at(features[5], 19, kOfModel));
}

}  // namespace
}  // namespace geoflow
