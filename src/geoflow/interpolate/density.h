#pragma once

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// The share of the cells that have a sample, over a hundred pixels or so around each cell.
Plane<float> sample_density(Context& context, const Samples& samples);

}  // namespace geoflow
