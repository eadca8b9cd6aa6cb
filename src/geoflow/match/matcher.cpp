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
          .sure_below = level == 0 ? tuning::kSureDistance : 0,
          .allows_for_sampling = level > 0,
          .tries_zero = level > 0};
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

PyramidSearch::PyramidSearch(Context& context, const Both<const Pyramid*>& frames, int finest,
                             float max_motion, const std::optional<tuning::Efforts>& efforts)
    : finest_(finest), thumbnail_(std::max(thumbnail_level(*frames[0]), finest)) {
  Both<Seeds> passing;
  const Both<Seeds>* parents = nullptr;
  for (int level = frames[0]->top; level >= finest; --level) {
    SearchPlan plan =
        plan_for(level, max_motion,
                 efforts.value_or(finest == 0 ? tuning::kFullEfforts : tuning::kFastEfforts));
    plan.locates = level == thumbnail_ || level == finest || level == kQuarterSize;
    parents = &((plan.locates ? levels_[level] : passing) = search(
                    context, {&frames[0]->descriptors[level], &frames[1]->descriptors[level]},
                    parents, plan));
  }
}

MatchResult PyramidSearch::matches(Context& context, int direction) const {
  std::map<int, MatchResult> kept;
  for (const auto& [level, seeds] : levels_) kept[level] = {};
  context.pool.run(static_cast<int>(kept.size()), [&](int index) {
    auto& [level, result] = *std::next(kept.begin(), index);
    const Both<Seeds>& seeds = levels_.at(level);
    result = keep_consistent(context, seeds[direction], seeds[1 - direction], level);
  });
  MatchResult& found = kept[finest_];
  found.coarse_share = kept[thumbnail_].confident_share;
  found.coarse_matches = kept[thumbnail_].matches;
  if (finest_ < kQuarterSize) found.quarter_size = std::move(kept[kQuarterSize]);
  if (finest_ == 0) drop_outweighed(found, levels_.at(0)[direction].image);
  return std::move(found);
}

}  // namespace geoflow
