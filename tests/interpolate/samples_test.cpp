#include "geoflow/interpolate/agreement.h"
#include "geoflow/interpolate/boundaries.h"
#include "geoflow/interpolate/confidence.h"
#include "geoflow/interpolate/density.h"
#include "geoflow/interpolate/sample_index.h"
#include "geoflow/interpolate/scatter.h"
#include "tests/interpolate/fixture.h"

namespace geoflow {
namespace {

TEST(BinMatches, AveragesTheMajorityOfACell) {
  Context context(2);
  const std::vector<cv::Vec4f> matches = {
      {5, 1, 55, 1}, {4, 0, 6, 0}, {4, 0, 5, 2}, {7, 3, 7, 90}, {6, 2, 9, 2}};
  const Samples samples = bin_matches(context, matches, kOddSize, {1, 2});
  EXPECT_EQ(cv::sum(view(samples.present))[0], 1);
  EXPECT_EQ(motion_of(samples, {1, 0}) + cv::Vec2d(1, 2), cv::Vec2d(3, 0));
  EXPECT_EQ(cell_centre(1) + samples.dx[0][1], 6);
}

TEST(ScatterOfSamples, TellsExactMotionsFromFineAndCoarseMatches) {
  Context context(1);
  const Motion zoom = [](float x, float y) { return cv::Vec2f(0.05F * x, 0.05F * y); };
  const Motion rounded = [&](float x, float y) { return cv::Vec2f(cv::Vec2i(zoom(x, y) / 3) * 3); };
  const Motion two = [](float x, float /*y*/) { return cv::Vec2f(x < 200 ? 9 : -9, 0); };
  const auto scatter = [&](const Motion& motion, float noise_px) {
    return scatter_of(scattered_samples(context, {400, 200}, motion, noise_px));
  };
  EXPECT_EQ(scatter(zoom, 0), 0);
  EXPECT_EQ(scatter(two, 0), 0);
  EXPECT_NEAR(scatter(translation(1, 2), 0.1F), 0.08, 0.03);
  EXPECT_NEAR(scatter(zoom, 1), 0.8, 0.3);
  EXPECT_GT(scatter(rounded, 0), 0.05);
}

TEST(SampleDensity, IsTheShareOfCellsNearbyUpToTheCorners) {
  Context context(1);
  const cv::Size size(1600, 160);
  auto matches = grid_matches(size, 8, translation(0, 0));
  std::erase_if(matches, [](const cv::Vec4f& match) { return match[0] > 800; });
  const Plane<float> density = sample_density(context, bin_matches(context, matches, size, {}));
  EXPECT_NEAR(density[0][0], 0.25, 0.005);
  EXPECT_NEAR(density[39][399], 0, 0.005);
}

TEST(SampleIndex, FindsTheNearestOtherSamples) {
  Context context(1);
  const cv::Size size(400, 300);
  const Samples samples = bin_matches(context, grid_matches(size, 40, translation(0, 0)), size, {});
  std::vector<cv::Point> nearest;
  SampleIndex(samples).find_nearest({45, 35}, 4, nearest);
  ASSERT_EQ(nearest.size(), 4U);
  for (const cv::Point cell : nearest) EXPECT_EQ(cv::norm(cell - cv::Point(45, 35)), 10);
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(SampleKernels);

TEST_P(SampleKernels, BoundariesEqualTheirPlainTwin) {
  const Samples samples = scattered_samples(context, kOddSize, translation(0, 0), 20);
  const cv::Rect grid({}, samples.grid);
  Steps edges(context, samples.grid);
  randomise(edges.left, 0, 1, 1);
  randomise(edges.up, 0, 1, 2);
  const auto weights =
      to_plane(context.arena, view(samples.present).mul(noise(samples.grid, CV_32F, 0.01, 1)));

  cv::Mat1d distance(samples.grid, 1e30);
  cv::Mat2i source(samples.grid);
  std::vector<cv::Point> order = points(samples.grid);
  for (const cv::Point p : order) {
    if (weights[p.y][p.x] > 0) distance(p) = tuning::kNearestDoubt / weights[p.y][p.x];
    source(p) = p;
  }
  for (const int sign : {1, -1}) {
    for (const cv::Point p : order) {
      for (const cv::Point from : {p - cv::Point(sign, 0), p - cv::Point(0, sign)}) {
        if (!grid.contains(from)) continue;
        const double step =
            (from.y == p.y ? edges.left : edges.up)[std::max(p.y, from.y)][std::max(p.x, from.x)];
        if (distance(from) + step + tuning::kNearestStep >= distance(p)) continue;
        distance(p) = distance(from) + step + tuning::kNearestStep;
        source(p) = source(from);
      }
    }
    std::reverse(order.begin(), order.end());
  }

  Steps boundaries(context, samples.grid);
  mark_boundaries(context, samples, nearest_samples(context, edges, weights), boundaries);
  const auto plain = [&](cv::Point a, cv::Point b) {
    const double jump = cv::norm(motion_of(samples, a) - motion_of(samples, b));
    return 1 /
           (1 + std::pow((tuning::kJumpPx + tuning::kJumpSlope * 4 * cv::norm(a - b)) / jump, 2));
  };
  for (const auto [x, y] : order) {
    if (x == 0 || y == 0) continue;
    ASSERT_NEAR(boundaries.left[y][x], plain(source(y, x), source(y, x - 1)), 1e-5);
    ASSERT_NEAR(boundaries.up[y][x], plain(source(y, x), source(y - 1, x)), 1e-5);
  }
}

TEST_P(SampleKernels, WeightsEqualTheirPlainTwin) {
  using namespace tuning;
  const Samples samples = scattered_samples(context, kOddSize, translation(20, 0), 3);
  const Models models = random_models(context, samples.grid, 3);
  Evidence evidence(context, samples.grid);
  randomise(evidence.corner, 0, 9, 1);
  randomise(evidence.contrast, 0, 90, 2);
  randomise(evidence.mismatch, kLeastMismatch, 1, 3);
  randomise(evidence.rival_mismatch, -1, 1, 4);
  randomise(evidence.shade, 0, 30, 5);
  Plane<float> density = cell_plane(context, samples.grid);
  randomise(density, kSparse, 1, 6);
  const Plane<float> agreement = neighbour_agreement(context, samples, density);
  Plane<float> weights = cell_plane(context, samples.grid);
  weigh_samples(context, samples, evidence, agreement, models, kLocalOdds, weights);

  for (const cv::Point p : points(samples.grid)) {
    const auto at = [&](const Plane<float>& plane) -> double { return plane[p.y][p.x]; };
    if (at(samples.present) == 0) {
      ASSERT_EQ(at(weights), 0);
      continue;
    }
    const cv::Vec2d own = motion_of(samples, p);
    const cv::Vec2d reference = reference_at(samples, p);
    double agrees = 0;
    for (const cv::Point offset : points({3, 3})) {
      const cv::Point q = p + 2 * offset - cv::Point(2, 2);
      if (q == p || samples.present[q.y][q.x] == 0) continue;
      const double apart = cv::norm(motion_of(samples, q) - own) /
                           (kNeighbourPx + kNeighbourShare * cv::norm(own + reference));
      agrees += (1 / (1 + apart * apart) - kLeastLikeness) / 8;
    }
    ASSERT_NEAR(at(agreement), agrees, 1e-5);

    const cv::Vec2d expected = model_at(models, p.x, p.y, at(samples.dx), at(samples.dy));
    const double residual = cv::norm(expected - own);
    double z = kLocalOdds.bias + kLocalOdds.agreement * agrees +
               kCornerOdds * std::log(at(evidence.corner) + kLeastCorner) -
               kContrastOdds * std::log(at(evidence.contrast) + kLeastContrast) -
               kMismatchOdds * std::log(at(evidence.mismatch)) -
               kShadeOdds * std::log1p(at(evidence.shade) / kShadeLevels) -
               kUnusualOdds * std::log1p(own.dot(own) / (kUnusualPx * kUnusualPx));
    if (at(evidence.rival_mismatch) > 0) {
      z -= kRivalOdds * std::max(0.0, std::log(kRivalMargin * at(evidence.mismatch) /
                                               at(evidence.rival_mismatch)));
    }
    z -= kLocalOdds.residual *
         std::log1p(std::pow(
             residual / (kResidualPx + kResidualShare * cv::norm(expected + reference)), 2));
    const double differs = 1 - 1 / (1 + std::pow(residual / kRivalPx, 2));
    z += kLocalOdds.support * (0.5 - differs) * std::log(at(models.support) + kLeastSupport);
    z -= kSlowerOdds * differs *
         std::log((cv::norm(expected + reference) + kStillPx) /
                  (cv::norm(own + reference) + kStillPx));
    z += kLocalOdds.company * std::log(at(models.company) + kLeastSupport);
    ASSERT_NEAR(std::log(at(weights)), -kSharpness * std::min(std::log1p(std::exp(-z)), 10.0),
                0.05);
  }
}

}  // namespace
}  // namespace geoflow
