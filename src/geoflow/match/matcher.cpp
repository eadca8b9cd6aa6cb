#include "geoflow/match/matcher.h"

#include <cmath>
#include <utility>

#include "geoflow/core/limits.h"

namespace geoflow {
namespace {

constexpr int kQuarterSize = 2;  ///< The level.

/// Half size gets seeds 4 of its pixels apart too, unless the search ends there: more would only
/// confirm their parents.
SearchPlan plan_for(int level, int finest, float max_motion, const tuning::Efforts& efforts) {
  const tuning::Effort effort = efforts[std::min<size_t>(level, efforts.size() - 1)];
  const float limit = max_motion > 0 ? std::ceil(std::ldexp(max_motion, -level)) : kMaxSide;
  return {.spacing = level == 0 || (level == 1 && finest == 0) ? 4 : 2,
          .sweeps = effort.sweeps,
          .radius = effort.radius,
          .max_motion = static_cast<int>(std::min<float>(limit, kMaxSide)),
          .motion_cost = std::ldexp(tuning::kMotionCost, level),
          .reseed_tries = effort.reseed_tries};
}

}  // namespace

Both<MatchResult> match_both_ways(Context& context, const Both<const Pyramid*>& frames, int finest,
                                  float max_motion, const tuning::Efforts& efforts) {
  const int top = frames[0]->top;
  const int thumbnail = std::max(thumbnail_level(*frames[0]), finest);
  Both<Seeds> seeds;
  Both<MatchResult> found;
  for (int level = top; level >= finest; --level) {
    const Both<const Descriptors*> descriptors = {&frames[0]->descriptors[level],
                                                  &frames[1]->descriptors[level]};
    seeds = search(context, descriptors, level == top ? nullptr : &seeds,
                   plan_for(level, finest, max_motion, efforts));
    if (level != thumbnail && level != finest && level != kQuarterSize) continue;
    const Both<Minima> minima = locate_minima(context, descriptors, seeds);
    context.pool.run(2, [&](int direction) {
      MatchResult here = keep_consistent(seeds, minima, direction, level);
      MatchResult& all = found[direction];
      if (level == thumbnail) {
        all.coarse_share = here.confident_share;
        all.coarse_matches = here.matches;
      }
      all.confident_share = here.confident_share;
      if (level != finest && level != kQuarterSize) return;
      ScoredMatches& list = level == finest ? all : all.quarter_size;
      list = {std::move(here.matches), std::move(here.scores)};
    });
  }
  return found;
}

}  // namespace geoflow
