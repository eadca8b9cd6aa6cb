#pragma once

#include "geoflow/match/matcher.h"

namespace geoflow {

/// `plain` is the plain search's matches from `from` to `to`. If few are confident, it looks for a
/// rotation and scale of the whole image, and returns the matches under that if they are better.
MatchResult with_rotation_scale(Context& context, const Pyramid& from, const Pyramid& to,
                                MatchResult plain, const MatchOptions& options);

/// Where the motion stretches the image and matches are missing, it searches again along that
/// motion, from half size up. Then it drops the motions that are too long.
void complete_matches(Context& context, const Pyramid& from, const Pyramid& to,
                      const FlowOptions& options, MatchResult& found);

}  // namespace geoflow
