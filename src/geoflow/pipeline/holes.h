#pragma once

/// Matches for the areas that have none, from a search along the motion of those that there are.

#include "geoflow/frame/prepared_frame.h"
#include "geoflow/match/matcher.h"

namespace geoflow {

/// Adds to the matcher's own matches where the motion stretches the image too much for them.
void match_stretched_holes(Context& context, const Pyramid& from, const Pyramid& to,
                           MatchResult& found);

/// The `given` matches, with scores of 0, and the matcher's between them. Empty
/// unless they leave large areas bare.
ScoredMatches fill_holes(Context& context, const PreparedFrame& frame1, const PreparedFrame& frame2,
                         Matches given, bool fast);

}  // namespace geoflow
