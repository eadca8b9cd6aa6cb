#pragma once

#include "geoflow/options.h"

namespace geoflow {

/// At most one match for each square of `spacing` pixels, by rows. It starts `spacing` / 2 pixels
/// into its square, with the mean motion of the matches there that move like the best one. A
/// square whose start lies outside `frame` gets none.
ScoredMatches thin_out(const ScoredMatches& dense, cv::Size frame, int spacing);

}  // namespace geoflow
