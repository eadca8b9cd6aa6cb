#pragma once

/// Keeps the frames' unknown pixels out of the stages. See inputs/missing.h.

#include "geoflow/interpolate/samples.h"

namespace geoflow {

/// For each cell, the share of its pixels that `unknown` leaves. Empty if that is.
Plane<float> known_shares(Context& context, const cv::Mat& unknown);

/// The matches whose start and target lie in cells that are mostly known, and their scores.
ScoredMatches known_matches(Matches matches, Scores scores, const Plane<float>& known,
                            cv::Size size);

}  // namespace geoflow
