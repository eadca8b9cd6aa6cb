#include "geoflow/match/matcher.h"

#include <cmath>

#include "geoflow/core/limits.h"
#include "geoflow/match/tuning.h"

namespace geoflow {
namespace {

SearchPlan plan_for(int level, float max_motion) {
  using namespace tuning;
  const float limit = max_motion > 0 ? std::ceil(std::ldexp(max_motion, -level)) : kMaxSide;
  SearchPlan plan{2,
                  int(level == 0   ? kSweeps0
                      : level == 1 ? kSweeps1
                                   : kCoarseSweeps),
                  int(level == 0   ? kRadius0
                      : level == 1 ? kRadius1
                                   : kCoarseRadius),
                  static_cast<int>(std::min<float>(limit, kMaxSide))};
  if (level == 0) plan.spacing = 4;
  return plan;
}

Found keep_consistent(const Seeds& seeds, const Minima& there, const Seeds& other,
                      const Minima& back, int level) {
  const auto scale = static_cast<float>(1 << level);
  const float shift = (scale - 1) / 2;
  const float tolerance = level == 0 ? tuning::kReturnPx : tuning::kReturnPx1;
  Found found;
  found.matches.reserve(seeds.grid.area());
  found.scores.reserve(seeds.grid.area());
  int sure = 0;
  for (int j = 0; j < seeds.grid.height; ++j) {
    for (int i = 0; i < seeds.grid.width; ++i) {
      const cv::Point start(seeds.column(i), seeds.row(j));
      const cv::Point target = start + cv::Point(seeds.u[j][i], seeds.v[j][i]);
      // The search stops at the border, so what lands there may well have left the frame.
      if (!cv::Rect(1, 1, other.image.width - 2, other.image.height - 2).contains(target)) continue;
      const int bi = target.x / other.spacing, bj = target.y / other.spacing;
      const cv::Point2f motion(there.u[j][i], there.v[j][i]);
      const cv::Point2f miss = motion + cv::Point2f(back.u[bj][bi], back.v[bj][bi]);
      const float score = there.sharpness[j][i];
      if (miss.dot(miss) > tolerance * tolerance || score <= tuning::kLeastScore) continue;
      const cv::Point2f from = cv::Point2f(start) * scale + cv::Point2f(shift, shift);
      const cv::Point2f to = from + motion * scale;
      found.matches.emplace_back(from.x, from.y, to.x, to.y);
      found.scores.push_back(score);
      sure += static_cast<int>(score > tuning::kSureScore);
    }
  }
  found.sure_share = static_cast<float>(sure) / static_cast<float>(seeds.grid.area());
  return found;
}

}  // namespace

Both<Found> match_both_ways(Context& context, const Both<const MatchFrame*>& frames, int finest,
                            float max_motion) {
  const auto features = [&](int level) {
    return Both<const Features*>{&frames[0]->features[level], &frames[1]->features[level]};
  };
  const int top = frames[0]->top();
  const int thumbnail = std::max(thumbnail_level(*frames[0]), finest);
  Both<Seeds> seeds;
  Both<Found> found;
  for (int level = top; level >= finest; --level) {
    seeds = search(context, features(level), level == top ? nullptr : &seeds,
                   plan_for(level, max_motion));
    if (level != thumbnail && level != finest) continue;
    const Both<Minima> minima = locate_minima(context, features(level), seeds);
    context.pool.run(2, [&](int way) {
      const float coarse_share = found[way].sure_share;
      found[way] = keep_consistent(seeds[way], minima[way], seeds[1 - way], minima[1 - way], level);
      found[way].coarse_share = level == thumbnail ? found[way].sure_share : coarse_share;
    });
  }
  return found;
}

}  // namespace geoflow
