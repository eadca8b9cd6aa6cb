#pragma once

#include "geoflow/interpolate/track.h"
#include "geoflow/interpolate/tuning.h"

namespace geoflow {

/// How well each sample agrees with those of the eight cells two steps away: each adds up to 0.7 /
/// 8 if it moves alike, takes up to 0.3 / 8 if it does not, and does neither if it is absent.
Plane<float> neighbour_agreement(Context& context, const Samples& samples);

/// Gives each sample the probability that it is right, to the power `sharpness`, as its weight.
/// The logistic model counts
///
/// - for it: neighbours that agree, a corner, a well supported model that agrees, and company;
/// - against it: a mismatch, a rival motion that matches as well, its distance to the model,
///   and being slower than the model.
///
/// `models` must be fitted without each cell's own sample. It is unused if odds.residual is 0.
void weigh_samples(Context& context, const Samples& samples, const Evidence& evidence,
                   const Plane<float>& agreement, const Models& models, const Odds& odds,
                   float sharpness, Plane<float>& weights);

}  // namespace geoflow
