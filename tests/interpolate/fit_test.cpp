#include "geoflow/interpolate/fit.h"

#include "geoflow/interpolate/moments.h"
#include "geoflow/interpolate/tuning.h"
#include "tests/interpolate/fixture.h"

namespace geoflow {
namespace {

/// Weighted ridge regression in doubles, with weights that decay by `step_cost` a cell.
cv::Vec2d plain_fit(const Samples& samples, const Plane<float>& weights, double step_cost,
                    cv::Point cell, const FitOptions& options, cv::Point2d at) {
  using Row = cv::Vec<double, 5>;
  cv::Matx<double, 5, 5> sums;  // Of the products of 1, x, y, u and v.
  for (const cv::Point q : points(samples.grid)) {
    if (options.leave_out_own && q == cell) continue;
    const cv::Point offset = q - cell;
    const Row row(1, 4.0 * offset.x + samples.dx[q.y][q.x], 4.0 * offset.y + samples.dy[q.y][q.x],
                  samples.u[q.y][q.x], samples.v[q.y][q.x]);
    sums += weights[q.y][q.x] * std::exp(-step_cost * (std::abs(offset.x) + std::abs(offset.y))) *
            row * row.t();
  }
  const auto mean = sums.col(0) * (1 / sums(0, 0));
  if (!options.affine) return {mean(3), mean(4)};
  const auto covariance = sums * (1 / sums(0, 0)) - mean * mean.t();
  const auto cross = covariance.get_minor<2, 2>(1, 3);
  const cv::Vec2d in_block(moments::position(cell.x) + mean(1),
                           moments::position(cell.y) + mean(2));
  const double least_ridge =
      tuning::kRidge +
      moments::kRoundingShare * (in_block.dot(in_block) + covariance(1, 1) + covariance(2, 2));
  const auto slopes = [&](double ridge) {
    return (covariance.get_minor<2, 2>(1, 1) + cv::Matx22d::eye() * ridge).inv() * cross;
  };
  const double variance = covariance(3, 3) + covariance(4, 4) - slopes(least_ridge).dot(cross);
  const double away = mean(1) * mean(1) + mean(2) * mean(2);
  return cv::Vec2d(mean(3), mean(4)) +
         slopes(least_ridge + tuning::kRidgePerVariance * variance + tuning::kRidgeAway * away)
                 .t() *
             cv::Vec2d(at.x - mean(1), at.y - mean(2));
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(FitModels);

TEST_P(FitModels, EqualsItsPlainTwinAcrossTheFiltersBlocks) {
  const Motion bent = [](float x, float y) {
    return cv::Vec2f(9 * std::sin(x / 40), x * y / 3000);
  };
  const Samples samples = scattered_samples(context, {283, 275}, bent, 2);
  const auto weights =
      to_plane(context.arena, view(samples.present).mul(noise(samples.grid, CV_32F, 0.1, 1)));
  const Affinities affinities = uniform_affinities(context, samples.grid, 0.3F);
  for (const FitOptions options :
       {FitOptions{true, false}, FitOptions{true, true}, FitOptions{false, false}}) {
    Models models(context, samples.grid);
    fit_models(context, affinities, samples, weights, weights, options, models);
    for (const cv::Point cell : {cv::Point(0, 0), cv::Point(63, 64), cv::Point(64, 63),
                                 cv::Point(70, 68), cv::Point(17, 66)}) {
      for (const cv::Point2d at : {cv::Point2d(0, 0), cv::Point2d(3, -2)}) {
        EXPECT_LT(cv::norm(model_at(models, cell.x, cell.y, at.x, at.y) -
                           plain_fit(samples, weights, 0.3, cell, options, at)),
                  0.005)
            << cell;
      }
      EXPECT_NEAR(models.company[cell.y][cell.x], models.support[cell.y][cell.x], 1e-3);
    }
  }
}

TEST_P(FitModels, KeepsTheModelOfACellThatNoWeightReaches) {
  const std::vector<cv::Vec4f> one = {{0, 0, 1, 1}};
  const Samples samples = bin_matches(context, one, kOddSize, {1, 1});
  Models models = random_models(context, samples.grid, 5);
  const cv::Vec2d before = model_at(models, 18, 9, 1, 1);
  fit_models(context, uniform_affinities(context, samples.grid, 10), samples, samples.present,
             samples.present, {}, models);
  EXPECT_EQ(model_at(models, 18, 9, 1, 1), before);
  EXPECT_EQ(model_at(models, 1, 1, 1, 1), cv::Vec2d(0, 0));
}

}  // namespace
}  // namespace geoflow
