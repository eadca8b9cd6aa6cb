#include "geoflow/interpolate/robust.h"

#include <cmath>

#include "geoflow/interpolate/boundaries.h"
#include "geoflow/interpolate/confidence.h"
#include "geoflow/interpolate/fit.h"
#include "geoflow/interpolate/samples.h"
#include "geoflow/interpolate/step_costs.h"
#include "geoflow/interpolate/track.h"
#include "geoflow/interpolate/tuning.h"
#include "geoflow/interpolate/upsample.h"

namespace geoflow {

cv::Mat interpolate_robustly(Context& context, const cv::Mat& frame1, const cv::Mat& frame2,
                             const cv::Mat& edges, Matches matches,
                             const InterpolationOptions& options) {
  using namespace tuning;
  Samples samples = bin_matches(context, matches, frame1.size());
  const HalfFrame half1 = halve(context, frame1);
  const bool move = !frame2.empty() && samples_jitter(samples);
  const HalfFrame half2 = halve(context, move ? frame2 : frame1);
  const Steps costs = edge_costs(context, half1, edges);
  Steps boundaries(context, samples.grid);
  Models models(context, samples.grid);
  Evidence evidence(context, samples.grid);
  Plane<float> weights = cell_plane(context, samples.grid);
  Plane<float> mass = cell_plane(context, samples.grid);
  const float k = std::pow(options.edge_firmness / 1.1F, kFirmnessPower);
  const float p = std::pow(25 / std::max(options.outlier_reach, 1.0F), kReachPower);
  const float n = std::pow(160 / options.fit_reach, kReachPower);
  const auto fit = [&](Kernel kernel, const Plane<float>& w, bool own) {
    kernel.edge *= k;
    fit_models(context, cell_affinities(context, costs, boundaries, kernel), samples, w, mass,
               {options.affine, own}, models);
  };
  measure_texture(context, half1, samples, evidence);
  if (move) track_samples(context, half1, half2, models, samples, evidence);
  const Plane<float> agreement = neighbour_agreement(context, samples);
  weigh_samples(context, samples, evidence, agreement, models, {kBias0, kAgree0, 0, 0, 0}, mass);
  fit({kWideEdge, 0, kWideSpread * p}, mass, true);
  if (move) track_samples(context, half1, half2, models, samples, evidence);
  if (move) track_rivals(context, half1, half2, models, samples, evidence);
  weigh_samples(context, samples, evidence, agreement, models, {kBias1, kAgree1, kResidual1, 0, 0},
                weights);
  mark_boundaries(context, samples, nearest_samples(context, costs, weights), boundaries);
  fit({kLocalEdge, kLocalJump, kLocalSpread * p}, weights, true);
  weigh_samples(context, samples, evidence, agreement, models,
                {kBias2, kAgree2, kResidual2, kSupport2, kMass2}, weights);
  mark_boundaries(context, samples, nearest_samples(context, costs, weights), boundaries);
  fit({kFinalEdge, kFinalJump, kFinalSpread * n}, weights, false);
  return upsample(context, frame1, half1, models, samples.reference);
}

}  // namespace geoflow
