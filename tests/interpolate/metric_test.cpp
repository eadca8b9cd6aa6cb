#include "geoflow/interpolate/metric.h"

#include "geoflow/interpolate/network.h"
#include "tests/interpolate/fixture.h"

namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(MetricOfOutputs);

TEST_P(MetricOfOutputs, EqualsItsPlainTwin) {
  const Scene scene(context, waves(kOddSize), waves(kOddSize, {2, 1}), translation(2, 1));
  const cv::Size grid(scene.evidence.samples.grid.width, 1);
  const Models models = random_models(context, scene.evidence.samples.grid, 3);
  Candidates candidates(context, scene.evidence, models, kRounds - 1);
  candidates.propose(0, Tensor(context.arena, grid, kRoundFeatures)[0]);
  Plane<int16_t> outputs(context.arena, grid.width, output::kCount);
  cv::RNG random(1);
  for (const auto [x, o] : points({grid.width, output::kCount}))
    outputs[o][x] = random.uniform(-9000, 9000);

  InterpolationOptions options;
  options.edge_firmness /= 256;
  options.fit_reach *= 6561;
  Metric metric(context, grid, true);
  metric.set_row(outputs, candidates, options, true, 0);
  const Plane<float> motions = candidates.motions(context.arena, 0);
  double opinions = 0, saliences = 0;
  for (int x = 0; x < grid.width; ++x) {
    const auto logit = [&](int channel) { return outputs[channel][x] / 2048.0; };
    const auto logistic = [&](int channel) { return 1 / (1 + std::exp(-logit(channel))); };
    cv::Vec3d sums;
    for (int kind = 0; kind < candidate::kCount; ++kind) {
      const cv::Vec3d motion(1, motions[2 * kind][x], motions[2 * kind + 1][x]);
      if (motion[1] < candidate::kAbsent) sums += std::pow(logistic(kind), 3) * motion;
    }
    EXPECT_NEAR(metric.data.weight[0][x] / sums[0], 1, 1e-4);
    EXPECT_NEAR(metric.data.u[0][x], sums[1] / sums[0], 1e-3);
    EXPECT_NEAR(metric.data.v[0][x], sums[2] / sums[0], 1e-3);
    const auto cost = [&](int channel) {
      return (kMaxStepCost * logistic(channel) / 2 + tuning::kLeastStepCost) / 3;
    };
    EXPECT_NEAR(-std::log(metric.affinities.left[0][x]), cost(output::kLeftCost), 1e-4);
    EXPECT_NEAR(-std::log(metric.affinities.up[0][x]), cost(output::kUpCost), 1e-4);
    EXPECT_NEAR(metric.data.ridge[0][x], 1 + std::exp(logit(output::kRidge)), 1e-2);
    EXPECT_NEAR(metric.confidence[0][x], logistic(output::kConfidence), 1e-4);
    opinions += std::exp(logit(output::kSalience)) * logit(output::kRelated);
    saliences += std::exp(logit(output::kSalience));
  }
  EXPECT_NEAR(metric.related(), opinions / saliences, 1e-3);

  metric.set_row(outputs, candidates, {.outlier_reach = 0}, true, 0);
  for (int x = 0; x < grid.width; ++x)
    EXPECT_EQ(metric.data.weight[0][x], scene.evidence.samples.present[0][x]);
}

}  // namespace
}  // namespace geoflow
