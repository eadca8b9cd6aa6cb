#include "geoflow/match/matcher.h"

#include <cmath>
#include <utility>

#include "geoflow/core/limits.h"

namespace geoflow {
namespace {

constexpr int kQuarterSize = 2;  ///< The level.

SearchPlan plan_for(int level, float max_motion, const tuning::Efforts& efforts) {
  const tuning::LevelEffort effort = efforts[std::min<size_t>(level, efforts.size() - 1)];
  const float limit = max_motion > 0 ? std::ceil(std::ldexp(max_motion, -level)) : kMaxSide;
  return {.spacing = effort.spacing,
          .sweeps = effort.sweeps,
          .radius = effort.radius,
          .max_motion = static_cast<int>(std::min<float>(limit, kMaxSide)),
          .motion_cost = std::ldexp(tuning::kMotionCost, level),
          .reseed_tries = effort.reseed_tries,
          .sure_below = level == 0 ? tuning::kSureDistance : 0};
}

/// Drops the matches that a much sharper one of quarter size contradicts. Noise that is fixed to
/// the sensor draws the fine levels towards zero, in both directions alike.
void drop_outweighed(MatchResult& found, cv::Size frame) {
  constexpr int kSide = 2 << kQuarterSize;  // Of the square that has one such match.
  const int columns = frame.width / kSide + 1;
  const auto square_of = [columns](const cv::Vec4f& m) {
    return static_cast<int>(m[1]) / kSide * columns + static_cast<int>(m[0]) / kSide;
  };
  std::vector<cv::Vec3f> coarse(static_cast<size_t>(columns) * (frame.height / kSide + 1));
  for (size_t i = 0; i < found.quarter_size.matches.size(); ++i) {
    const cv::Vec4f& m = found.quarter_size.matches[i];
    coarse[square_of(m)] = {m[2] - m[0], m[3] - m[1], found.quarter_size.scores[i]};
  }
  size_t kept = 0;
  for (size_t i = 0; i < found.matches.size(); ++i) {
    const cv::Vec4f m = found.matches[i];
    const cv::Vec3f& other = coarse[square_of(m)];
    const cv::Vec2f miss(m[2] - m[0] - other[0], m[3] - m[1] - other[1]);
    found.matches[kept] = m;
    const float score = found.scores[kept] = found.scores[i];
    kept += static_cast<int>(score >= tuning::kOutweighedShare * other[2] ||
                             miss.dot(miss) <= tuning::kContradictionPx * tuning::kContradictionPx);
  }
  found.matches.resize(kept);
  found.scores.resize(kept);
}

}  // namespace

Both<MatchResult> match_both_ways(Context& context, const Both<const Pyramid*>& frames, int finest,
                                  float max_motion, const std::optional<tuning::Efforts>& efforts) {
  const int top = frames[0]->top;
  const int thumbnail = std::max(thumbnail_level(*frames[0]), finest);
  Both<Seeds> seeds;
  Both<MatchResult> found;
  for (int level = top; level >= finest; --level) {
    const Both<const Descriptors*> descriptors = {&frames[0]->descriptors[level],
                                                  &frames[1]->descriptors[level]};
    seeds = search(
        context, descriptors, level == top ? nullptr : &seeds,
        plan_for(level, max_motion,
                 efforts.value_or(finest == 0 ? tuning::kFullEfforts : tuning::kFastEfforts)));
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
      if (level == 0) drop_outweighed(all, seeds[direction].image);
    });
  }
  return found;
}

}  // namespace geoflow
