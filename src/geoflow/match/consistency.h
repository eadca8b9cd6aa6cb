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

  ScoredMatches
      quarter_size;  ///< Those of level 2, which hold where blur or noise spoils the others.

  /// Keeps the matches, of both sizes, for which keeps(match) holds. It may change the match.
  template <class Predicate>
  void keep_if(const Predicate& keeps) {
    for (ScoredMatches* list : {static_cast<ScoredMatches*>(this), &quarter_size}) {
      size_t kept = 0;
      for (size_t i = 0; i < list->matches.size(); ++i) {
        if (!keeps(list->matches[i])) continue;
        list->matches[kept] = list->matches[i];
        list->scores[kept++] = list->scores[i];
      }
      list->matches.resize(kept);
      list->scores.resize(kept);
    }
  }

  /// All matches in one list. Those of quarter size come last, with their scores negated.
  ScoredMatches joined() && {
    matches.insert(matches.end(), quarter_size.matches.begin(), quarter_size.matches.end());
    for (const float score : quarter_size.scores) scores.push_back(-score);
    return {std::move(matches), std::move(scores)};
  }
};

/// The seeds of `own`, on level `level`, that pass the forward-backward check, and lie in a
/// connected component of similar motions that is too large for chance. It uses one thread.
MatchResult keep_consistent(Context& context, const Seeds& own, const Seeds& other, int level);

}  // namespace geoflow
