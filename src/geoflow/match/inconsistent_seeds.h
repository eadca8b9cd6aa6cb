#pragma once

#include <vector>

#include "geoflow/match/search.h"

namespace geoflow {

/// The seeds of one frame that fail the forward-backward check by more than a pixel along an axis.
struct InconsistentSeeds {
  Plane<int32_t> mask;               ///< 1 or 0 for each seed.
  std::vector<cv::Point> positions;  ///< In pixels, row by row.
};

InconsistentSeeds inconsistent_seeds(Arena& arena, const Both<Seeds>& seeds, int direction);

}  // namespace geoflow
