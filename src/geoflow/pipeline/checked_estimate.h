#pragma once

#include "geoflow/pipeline/estimate.h"

namespace geoflow {

/// estimate() for the arguments of a C++ or Python call, which have not yet passed through
/// inputs/, and for options that are not yet known to be valid.
Estimate check_and_estimate(const Pair& given, const FlowOptions& options, const Warn& warn);

}  // namespace geoflow
