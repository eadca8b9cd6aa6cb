#pragma once

/// The network's features that stay the same in all rounds: of the frames, the edge map and the
/// matches. A change to any feature needs a new training.

#include "geoflow/interpolate/evidence.h"
#include "geoflow/interpolate/tensor.h"

namespace geoflow {

constexpr int kFixedFeatures = 38;

Tensor fixed_features(Context& context, const Evidence& evidence);

}  // namespace geoflow
