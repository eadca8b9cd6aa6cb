#pragma once

#include "geoflow/match/matcher.h"

namespace geoflow {

/// Completes `found`, the plain search's matches from `from` to `to`. If few are sure, it looks
/// for a rotation and zoom of the whole image. Where the motion stretches the image and matches
/// are missing, it searches again along that motion. Frames with nothing in common get none.
Found complete_matches(Context& context, const MatchFrame& from, const MatchFrame& to, Found found,
                       const FlowOptions& options);

}  // namespace geoflow
