#pragma once

#include "geoflow/interpolate/track.h"
#include "geoflow/interpolate/tuning.h"

namespace geoflow {

/// Gives each sample the probability that it is right, to a power, as its weight. The
/// logistic model counts
///
/// - for it: neighbours that agree, a corner, a well supported model that agrees, and company;
/// - against it: a mismatch, a change of shade, a rival motion that matches as well, its distance
///   to the model and to the dominant motion, and being slower than the model.
///
/// `models` must be fitted without each cell's own sample. It is unused if odds.residual is 0.
void weigh_samples(Context& context, const Samples& samples, const Evidence& evidence,
                   const Plane<float>& agreement, const Models& models, const Odds& odds,
                   Plane<float>& weights);

}  // namespace geoflow
