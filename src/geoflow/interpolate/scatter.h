#pragma once

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// How far the samples typically lie off a smooth motion, in pixels: near 1 for a matcher that
/// works in whole pixels, and near 0.1 for a sub-pixel one. It is 0 for a few points or a known
/// motion, wrong matches among them or not.
float scatter_of(const Samples& samples);

}  // namespace geoflow
