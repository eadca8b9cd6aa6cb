#pragma once

#include "geoflow/match/search.h"
#include "geoflow/options.h"

namespace geoflow {

/// The matches from one frame to the other, in pixels of level 0.
struct MatchResult : ScoredMatches {
  /// The share of the seeds whose match is too good for chance, from 0 to 1.
  float confident_share = 0;
  /// The same on the thumbnails, which blur and noise do not reach.
  float coarse_share = 0;
  std::vector<cv::Vec4f> coarse_matches;  ///< The thumbnails' own.

  /// Keeps the matches for which keeps(match, index) holds. It may change the match.
  template <class Predicate>
  void keep_if(const Predicate& keeps) {
    size_t kept = 0;
    for (size_t i = 0; i < matches.size(); ++i) {
      if (!keeps(matches[i], i)) continue;
      matches[kept] = matches[i];
      scores[kept++] = scores[i];
    }
    matches.resize(kept);
    scores.resize(kept);
  }
};

/// The seeds of `direction` on level `level` that pass the forward-backward check, and
/// lie in a connected component of similar motions that is too large for chance.
MatchResult keep_consistent(const Both<Seeds>& seeds, const Both<Minima>& minima, int direction,
                            int level);

}  // namespace geoflow
