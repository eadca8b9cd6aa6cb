#include "geoflow/interpolate/fit.h"

#include "geoflow/interpolate/moments.h"
#include "tests/interpolate/fixture.h"

namespace geoflow {
namespace {

/// Weighted ridge regression in doubles, with weights that decay by `step_cost` a cell.
cv::Vec2d plain_fit(const FitData& data, double step_cost, cv::Point cell, cv::Point2d at) {
  using Row = cv::Vec<double, 5>;
  cv::Matx<double, 5, 5> sums;  // Of the products of 1, x, y, u and v.
  for (const cv::Point q : points({data.u.width(), data.u.height()})) {
    const cv::Point offset = q - cell;
    const Row row(1, 4.0 * offset.x, 4.0 * offset.y, data.u[q.y][q.x], data.v[q.y][q.x]);
    sums += data.weight[q.y][q.x] *
            std::exp(-step_cost * (std::abs(offset.x) + std::abs(offset.y))) * row * row.t();
  }
  const auto mean = sums.col(0) * (1 / sums(0, 0));
  if (data.ridge.empty()) return {mean(3), mean(4)};
  const auto covariance = sums * (1 / sums(0, 0)) - mean * mean.t();
  const cv::Vec2d in_block(moments::position(cell.x) + mean(1),
                           moments::position(cell.y) + mean(2));
  const double ridge =
      data.ridge[cell.y][cell.x] +
      moments::kRoundingShare * (in_block.dot(in_block) + covariance(1, 1) + covariance(2, 2));
  const auto slopes = (covariance.get_minor<2, 2>(1, 1) + cv::Matx22d::eye() * ridge).inv() *
                      covariance.get_minor<2, 2>(1, 3);
  return cv::Vec2d(mean(3), mean(4)) + slopes.t() * cv::Vec2d(at.x - mean(1), at.y - mean(2));
}

FitData empty_fit_data(Context& context, cv::Size grid) {
  const auto plane = [&] { return cell_plane(context, grid); };
  FitData data{plane(), plane(), plane(), plane()};
  randomise(data.ridge, 1, 30, 4);
  return data;
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(FitModels);

TEST_P(FitModels, EqualsItsPlainTwinAcrossTheFiltersBlocks) {
  const cv::Size grid(71, 69);
  FitData data = empty_fit_data(context, grid);
  randomise(data.weight, 0, 1, 1);
  randomise(data.u, -2, 2, 2);
  for (const auto [x, y] : points(grid)) {
    data.u[y][x] += 9 * std::sin(x / 10.0F);
    data.v[y][x] = x * y / 200.0F;
  }
  for (const bool affine : {true, false}) {
    if (!affine) data.ridge = {};
    Models models(context, grid);
    fit_models(context, uniform_affinities(context, grid, 0.3F), data, models);
    for (const cv::Point cell : {cv::Point(0, 0), {63, 64}, {64, 63}, {70, 68}, {17, 66}}) {
      for (const cv::Point2d at : {cv::Point2d(0, 0), cv::Point2d(3, -2)}) {
        EXPECT_LT(
            cv::norm(model_at(models, cell.x, cell.y, at.x, at.y) - plain_fit(data, 0.3, cell, at)),
            0.005)
            << cell;
      }
    }
  }
}

TEST_P(FitModels, KeepsTheModelOfACellThatNoWeightReaches) {
  const cv::Size grid = cell_grid(kOddSize);
  FitData data = empty_fit_data(context, grid);
  data.weight[0][0] = 1;
  Models models = random_models(context, grid, 5);
  const cv::Vec2d before = model_at(models, 18, 9, 1, 1);
  fit_models(context, uniform_affinities(context, grid, 10), data, models);
  EXPECT_EQ(model_at(models, 18, 9, 1, 1), before);
  EXPECT_EQ(model_at(models, 1, 1, 1, 1), cv::Vec2d(0, 0));
}

}  // namespace
}  // namespace geoflow
