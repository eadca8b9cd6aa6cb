#pragma once

#include "geoflow/match/matcher.h"

namespace geoflow {

/// Tries the rotations and scales of the whole image that `options` allow, on thumbnails, and
/// returns the coarse matches of the one that gives the most.
MatchResult search_rotation_scale(Context& context, const Pyramid& frame1, const Pyramid& frame2,
                                  const MatchOptions& options);

}  // namespace geoflow
