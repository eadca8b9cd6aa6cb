#pragma once

#include <algorithm>

#include "geoflow/match/matcher.h"
#include "geoflow/pipeline/tuning.h"

namespace geoflow {

/// Whether unrelated frames would give as many matches.
inline bool is_by_chance(const MatchResult& found) {
  return std::max(found.coarse_share, found.confident_share) < tuning::kUnrelatedBelowShare;
}

}  // namespace geoflow
