#include "geoflow/interpolate/metric.h"

#include <cmath>
#include <numeric>

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/network.h"
#include "geoflow/interpolate/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/metric.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/fixed_point-inl.h"
#include "geoflow/interpolate/candidates-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

void metric_row(const Plane<int16_t>& outputs, const Candidates& candidates, bool trusts_matches,
                float edge_scale, float cost_scale, int y, Metric& metric) {
  Floats opinions = all(0), saliences = all(0);
  for (int x = 0; x < outputs.width(); x += kLanes) {
    const auto logit = [&](int channel)
                           HWY_ATTR { return load(outputs[channel] + x) * all(output::kUnit); };
    const auto logistic = [&](int channel)
                              HWY_ATTR { return inverse(all(1) + decay(logit(channel))); };
    Floats total = all(0), u = all(0), v = all(0);
    HWY_UNROLL(8)
    for (int kind = 0; kind < candidate::kCount; ++kind) {
      if (trusts_matches && kind != candidate::kMatch) break;
      const Floats root = trusts_matches ? all(1) : logistic(kind);
      const Motion its = candidate_motion(candidates, kind, x, y);
      const Floats weight = hn::IfThenElseZero(its.u < all(candidate::kAbsent), root * root * root);
      total += weight;
      u = hn::MulAdd(weight, its.u, u);
      v = hn::MulAdd(weight, its.v, v);
    }
    const Floats scale = inverse(hn::Max(total, all(kLeastWeight)));
    if (const Plane<float>* known = candidates.evidence.known) {
      total = hn::IfThenElseZero(load((*known)[y] + x) > all(0.5F), total);
    }
    store(total, metric.data.weight[y] + x);
    store(u * scale, metric.data.u[y] + x);
    store(v * scale, metric.data.v[y] + x);

    const auto affinity = [&](int channel) HWY_ATTR {
      const Floats cost = hn::MulAdd(logistic(channel), all(kMaxStepCost * edge_scale),
                                     all(tuning::kLeastStepCost));
      return decay(hn::Min(cost * all(cost_scale), all(kMaxStepCost)));
    };
    store(affinity(output::kLeftCost), metric.affinities.left[y] + x);
    store(affinity(output::kUpCost), metric.affinities.up[y] + x);
    if (!metric.data.ridge.empty()) {
      store(all(1) + decay(hn::Neg(logit(output::kRidge))), metric.data.ridge[y] + x);
    }
    store(logistic(output::kConfidence), metric.confidence[y] + x);
    const Floats salience =
        hn::IfThenElseZero(count_from(x) < all(static_cast<float>(outputs.width())),
                           decay(hn::Neg(logit(output::kSalience))));
    opinions = hn::MulAdd(salience, logit(output::kRelated), opinions);
    saliences += salience;
  }
  metric.related_sums[y] = {hn::GetLane(hn::SumOfLanes(kFloats, opinions)),
                            hn::GetLane(hn::SumOfLanes(kFloats, saliences))};
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

Metric::Metric(Context& context, cv::Size grid, bool affine) {
  const auto plane = [&] {
    return Plane<float>::uninitialised(context.arena, grid.width, grid.height);
  };
  data = {plane(), plane(), plane(), affine ? plane() : Plane<float>()};
  affinities = {plane(), plane()};
  confidence = plane();
  related_sums.resize(grid.height);
}

float Metric::related() const {
  const cv::Vec2f sums = std::accumulate(related_sums.begin(), related_sums.end(), cv::Vec2f());
  return sums[0] / sums[1];
}

void Metric::set_row(const Plane<int16_t>& outputs, const Candidates& candidates,
                     const InterpolationOptions& options, bool is_last, int y) {
  const InterpolationOptions usual;
  const auto scale = [](float ratio) { return std::pow(ratio, tuning::kOptionPower); };
  const bool trusts_matches = options.outlier_reach == 0;
  const float reach = is_last || trusts_matches ? options.fit_reach / usual.fit_reach
                                                : options.outlier_reach / usual.outlier_reach;
  GEOFLOW_DISPATCH(candidates.set, metric_row)
  (outputs, candidates, trusts_matches,
   is_last ? scale(options.edge_firmness / usual.edge_firmness) : 1, 1 / scale(reach), y, *this);
}

}  // namespace geoflow
#endif
