#pragma once

#include "geoflow/match/matcher.h"

namespace geoflow {

/// Tries the rotations and zooms of the whole image that `options` allow, on thumbnails, and
/// returns the coarse matches of the one that gives the most.
Found match_turned(Context& context, const MatchFrame& frame1, const MatchFrame& frame2,
                   const MatchOptions& options);

}  // namespace geoflow
