#pragma once

#include "geoflow/match/matcher.h"

namespace geoflow {

/// Completes `found`, the plain search's matches from `from` to `to`. If few are confident, it
/// looks for a rotation and scale of the whole image. Where the motion stretches the image and
/// matches are missing, it searches again along that motion. Frames with nothing in common get
/// none.
MatchResult complete_matches(Context& context, const Pyramid& from, const Pyramid& to,
                             MatchResult found, const FlowOptions& options);

}  // namespace geoflow
