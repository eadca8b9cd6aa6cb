#include "geoflow/interpolate/rounds.h"

#include "geoflow/interpolate/rough_fit.h"
#include "geoflow/interpolate/scales.h"
#include "geoflow/interpolate/tuning.h"

namespace geoflow {

Rounds::Coarse::Coarse(Context& context, const Evidence& fine)
    : frame1(halved(context, fine.frame1)),
      frame2(fine.frame2 != nullptr ? halved(context, *fine.frame2) : HalfFrame()),
      evidence(coarsen(context, fine, frame1, fine.frame2 != nullptr ? &frame2 : nullptr)) {}

Rounds::Rounds(Context& context, Evidence& fine, const InterpolationOptions& options)
    : context_(context),
      fine_(fine),
      options_(options),
      coarse_(std::in_place, context, fine),
      models_(rough_models(context, coarse_->evidence.samples, coarse_->evidence.agreement,
                           tuning::kFirstReachPx / 2, options.affine)) {
  enter(coarse_->evidence);
}

void Rounds::enter(Evidence& evidence) {
  if (evidence.frame2 != nullptr) evidence.exposure = match_exposure(evidence, models_);
  features_ = fixed_features(context_, evidence);
  evidence.agreement = {};
  evidence.edges = {};
}

Candidates Rounds::begin(int round) {
  if (round == kCoarseRounds) {
    coarse_.reset();
    models_ = inherit_models(context_, models_, fine_.samples.grid);
    enter(fine_);
  }
  return {context_, evidence(), models_, round};
}

Metric Rounds::run(Parameters parameters, int count) {
  Network network(context_, parameters);
  Metric metric;
  for (int round = 0; round < count; ++round) {
    {  // The fit gets the candidates' memory.
      metric = {};
      Candidates candidates = begin(round);
      metric = Metric(context_, evidence().samples.grid, options_.affine);
      network.predict(
          round, features_, [&](int y, TensorRow features) { candidates.propose(y, features); },
          [&](int y, const Plane<int16_t>& outputs) {
            metric.set_row(outputs, candidates, options_, round == count - 1, y);
          });
    }
    fit_models(context_, metric.affinities, metric.data, models_);
  }
  return metric;
}

}  // namespace geoflow
