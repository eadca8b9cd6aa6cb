#include "geoflow/estimate/own_matches.h"

#include "geoflow/interpolate/dominant_motion.h"
#include "geoflow/match/guide.h"
#include "geoflow/match/tuning.h"
#include "geoflow/match/turns.h"

namespace geoflow {
namespace {

Found with_turn(Context& context, const MatchFrame& from, const MatchFrame& to, Found plain,
                const MatchOptions& options) {
  if (options.max_zoom == 1 && options.min_angle == 0 && options.max_angle == 0) return plain;
  Found found = match_turned(context, from, to, options);
  // Each round's matches give a better motion for the next, finer one.
  for (const int level : {std::max(from.top() - 3, from.finest), from.finest}) {
    if (found.matches.empty()) return plain;
    const Guide guide(context.arena, from.size(), best_affine_motion(found.matches));
    found = match_along(context, from, to, guide, level);
  }
  return found.coarse_share > tuning::kTurnGain * plain.coarse_share ? found : plain;
}

void drop_faster(float max_motion, Found& found) {
  size_t kept = 0;
  for (size_t i = 0; i < found.matches.size(); ++i) {
    const cv::Vec4f m = found.matches[i];
    if (std::hypot(m[2] - m[0], m[3] - m[1]) > max_motion) continue;
    found.matches[kept] = m;
    found.scores[kept++] = found.scores[i];
  }
  found.matches.resize(kept);
  found.scores.resize(kept);
}

}  // namespace

Found complete_matches(Context& context, const MatchFrame& from, const MatchFrame& to, Found found,
                       const FlowOptions& options) {
  if (found.coarse_share < tuning::kFewSure && found.sure_share < tuning::kFewSure) {
    found = with_turn(context, from, to, std::move(found), options.matching);
  }
  if (std::max(found.coarse_share, found.sure_share) < tuning::kUnrelated || found.matches.empty())
    return {};
  if (options.matching.max_motion > 0) drop_faster(options.matching.max_motion, found);
  return found;
}

}  // namespace geoflow
