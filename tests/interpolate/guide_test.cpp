// The steps that read frame 1, against their plain twins.

#include "geoflow/interpolate/step_costs.h"
#include "geoflow/interpolate/upsample.h"
#include "tests/interpolate/fixture.h"

namespace geoflow {
namespace {

cv::Vec3d block_mean(const cv::Mat3b& image, int x, int y, int side) {
  cv::Vec3d sum;
  for (const auto [i, j] : points({side, side})) {
    sum += cv::Vec3d(clamped(image, side * x + i, side * y + j));
  }
  return sum / (side * side);
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(FromFrame1);

TEST_P(FromFrame1, HalvingEqualsItsPlainTwin) {
  const cv::Mat3b image = noise(kOddSize, CV_8UC3, 0, 256);
  const HalfFrame half = halve(context, image);
  const cv::Mat1d luminance = scaled(half.luminance, HalfFrame::kUnit);
  cv::Mat1d sharp(luminance.size());
  for (const auto [x, y] : points(sharp.size())) {
    sharp(y, x) = block_mean(image, x, y, 2).dot({0.25, 0.5, 0.25});
  }
  for (const auto [x, y] : points(sharp.size())) {
    double blurred = 0;
    for (const auto [i, j] : points({3, 3})) {
      blurred += (1 + i % 2) * (1 + j % 2) * clamped(sharp, x + i - 1, y + j - 1) / 16;
    }
    ASSERT_EQ(luminance(y, x), blurred);
  }
  for (const auto [x, y] : points(cell_grid(kOddSize))) {
    for (int c = 0; c < 3; ++c) ASSERT_EQ(half.colour[c][y][x], block_mean(image, x, y, 4)[c]);
  }
}

TEST_P(FromFrame1, EdgeCostsAndAffinitiesEqualTheirPlainTwins) {
  const cv::Mat3b image = noise(kOddSize, CV_8UC3, 0, 256);
  const cv::Mat1f edges = noise(kOddSize, CV_32F, 0, 1);
  const cv::Rect grid({}, cell_grid(kOddSize));
  const auto change = [&](cv::Point cell, cv::Point step) {
    if (!grid.contains(cell) || !grid.contains(cell - step)) return 0.0;
    return cv::norm(block_mean(image, cell.x, cell.y, 4) -
                    block_mean(image, cell.x - step.x, cell.y - step.y, 4));
  };
  const Steps costs = edge_costs(context, halve(context, image), edges, 0.5F);
  const Steps derived = edge_costs(context, halve(context, image), {}, 1);
  Plane<float> density = cell_plane(context, grid.size());
  view(density) = 3 * tuning::kHalfFirmDensity;
  const Affinities affinities = cell_affinities(context, costs, derived, density, {2, 3, 0.1F});
  for (const cv::Point cell : points({grid.width - 1, grid.height})) {
    double around = 0;
    for (const cv::Point p : points({3, 3})) {
      for (const cv::Point step : {cv::Point(1, 0), cv::Point(0, 1)}) {
        around += change(cell + 2 * p - cv::Point(2, 2), step) / 18;
      }
    }
    for (const cv::Point step : {cv::Point(1, 0), cv::Point(0, 1)}) {
      if (!grid.contains(cell - step)) continue;
      const double colour = std::pow(change(cell, step), 2) /
                            (change(cell, step) + tuning::kFaintLevels) /
                            (1 + around / tuning::kTextureLevels);
      double edge = 0;
      for (const auto [along, across] : points({4, 2})) {
        const cv::Point p =
            4 * cell + (along - 2) * step + (across + 1) * cv::Point(step.y, step.x);
        edge += clamped(edges, p.x, p.y) / 2;
      }
      const auto of = [&](const auto& steps) {
        return (step.x == 1 ? steps.left : steps.up)[cell.y][cell.x];
      };
      ASSERT_NEAR(of(costs), 0.5 * (edge + tuning::kColourCost * colour), 1e-4);
      ASSERT_NEAR(of(derived), tuning::kColourCostAlone * colour, 1e-4);
      ASSERT_NEAR(std::log(of(affinities)),
                  -std::min(0.75F * (2 * of(costs) + 3 * of(derived)) + 0.1F, kMaxStepCost), 1e-4);
    }
  }
}

TEST_P(FromFrame1, UpsamplingEqualsItsPlainTwin) {
  const cv::Mat3b image = noise(kOddSize, CV_8UC3, 100, 160);
  const cv::Size grid = cell_grid(kOddSize);
  const Models models = random_models(context, grid, 5);
  const AffineMotion reference{7, -2, 0.1F, 0.2F, -0.3F, 0.4F};
  const cv::Mat flow = upsample(context, image, halve(context, image), models, reference);
  const Motion plain = [&](float x, float y) {
    cv::Vec2d sum;
    double total = 0;
    for (const auto [i, j] : points({2, 2})) {
      const int column = cvFloor((x - 1.5) / 4) + i;
      const int row = cvFloor((y - 1.5) / 4) + j;
      const int cx = std::clamp(column, 0, grid.width - 1);
      const int cy = std::clamp(row, 0, grid.height - 1);
      const double unlike =
          cv::norm(cv::Vec3d(image(cvRound(y), cvRound(x))) - block_mean(image, cx, cy, 4)) /
          tuning::kUpsamplingLevels;
      const double weight = (4 - std::abs(x - cell_centre(column))) *
                            (4 - std::abs(y - cell_centre(row))) / std::pow(1 + unlike * unlike, 2);
      sum += weight * model_at(models, cx, cy, x - cell_centre(cx), y - cell_centre(cy));
      total += weight;
    }
    return cv::Vec2f(sum / total) + reference.at(x, y);
  };
  EXPECT_LT(largest(errors(flow, plain)), 1e-4);
}

}  // namespace
}  // namespace geoflow
