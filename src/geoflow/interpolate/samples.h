#pragma once

#include "geoflow/flow.h"
#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// Gives each cell the mean of those of its matches that move like their majority. This is the
/// only step whose cost grows with the number of matches.
Samples bin_matches(Context& context, Matches matches, cv::Size image);

/// Whether the samples jitter about a smooth motion, as a matcher's do. Those that do not, such as
/// a few points or a known motion, are exact, and frame 2 must not move them.
bool samples_jitter(const Samples& samples);

}  // namespace geoflow
