#pragma once

#include "geoflow/interpolate/cells.h"
#include "geoflow/options.h"

namespace geoflow {

/// One for each match, or none. Another matcher's have 0. Those below 0 come last, and count only
/// in a cell that has no other: see MatchResult::joined().
using Scores = std::span<const float>;

/// Gives each cell the mean of those of its matches that move like their majority. This is the
/// only step whose cost grows with the number of matches.
Samples bin_matches(Context& context, Matches matches, Scores scores, cv::Size image,
                    const AffineMotion& reference);

}  // namespace geoflow
