#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "geoflow/options.h"

namespace geoflow {

/// A row of x1, y1, x2, y2 and the score for each match.
cv::Mat1f match_table(const ScoredMatches& found);

/// A number for each match, from 0 up, that it shares with the neighbours that move like it.
/// The matches are those of match(), with this spacing.
std::vector<int> match_groups(Matches matches, int spacing);

}  // namespace geoflow
