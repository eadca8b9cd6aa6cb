#pragma once

#include "geoflow/interpolate/track.h"

namespace geoflow {

Plane<float> neighbour_agreement(Context& context, const Samples& samples);

struct Odds {
  float bias, agreement, residual, support, company;
};

void weigh_samples(Context& context, const Samples& samples, const Evidence& evidence,
                   const Plane<float>& agreement, const Models& models, const Odds& odds,
                   Plane<float>& weights);

}  // namespace geoflow
