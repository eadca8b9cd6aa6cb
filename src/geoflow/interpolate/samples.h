#pragma once

#include "geoflow/interpolate/cells.h"
#include "geoflow/options.h"

namespace geoflow {

/// Gives each cell the mean of those of its matches that move like their majority. This is the
/// only step whose cost grows with the number of matches.
Samples bin_matches(Context& context, Matches matches, cv::Size image,
                    const AffineMotion& reference);

}  // namespace geoflow
