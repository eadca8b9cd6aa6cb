#pragma once

#include <vector>

#include "geoflow/match/search.h"

namespace geoflow {

/// The seeds of one frame from whose target the other direction does not lead back.
struct LostSeeds {
  Plane<int32_t> mask;            ///< 1 or 0 for each seed.
  std::vector<cv::Point> places;  ///< In pixels, row by row.
};

LostSeeds lost_seeds(Arena& arena, const Both<Seeds>& seeds, int way);

}  // namespace geoflow
