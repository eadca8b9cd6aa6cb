#include "geoflow/pipeline/own_matches.h"

#include "geoflow/interpolate/dominant_motion.h"
#include "geoflow/match/motion_prior.h"
#include "geoflow/match/rotation_scale.h"
#include "geoflow/pipeline/chance.h"
#include "geoflow/pipeline/holes.h"
#include "geoflow/pipeline/resolution.h"
#include "geoflow/pipeline/tuning.h"

namespace geoflow {
namespace {

/// Coarse matches that suggest a rotation or scale of the whole image, or none.
std::vector<cv::Vec4f> rotation_scale_matches(Context& context, const Pyramid& from,
                                              const Pyramid& to, const MatchResult& plain,
                                              const MatchOptions& options) {
  if (plain.confident_share >= tuning::kRotationBelowShare) return {};
  if (options.max_zoom == 1 && options.min_angle == 0 && options.max_angle == 0) return {};
  const float doubt =
      tuning::kSearchRotationsBelowShare - tuning::kFineShareWorth * plain.confident_share;
  if (plain.coarse_share < doubt || plain.coarse_matches.empty()) {
    return search_rotation_scale(context, from, to, options).matches;
  }
  // The thumbnails tolerate a rotation or scale that the finer levels do not.
  const AffineMotion motion = dominant_motion(plain.coarse_matches).best;
  const cv::Vec4f slopes(motion.ux, motion.uy, motion.vx, motion.vy);
  if (slopes.dot(slopes) < tuning::kRotationStretch * tuning::kRotationStretch) return {};
  return plain.coarse_matches;
}

}  // namespace

MatchResult with_rotation_scale(Context& context, const Pyramid& from, const Pyramid& to,
                                MatchResult plain, const MatchOptions& options) {
  MatchResult found;
  found.matches = rotation_scale_matches(context, from, to, plain, options);
  // Each round's matches give a better motion for the next, finer one.
  for (const int level :
       {std::max(from.top - tuning::kRotationBelowTop, from.finest), from.finest}) {
    if (found.matches.empty()) return plain;
    const MotionPrior prior(context.arena, from.size(), dominant_motion(found.matches).best);
    found = match_with_prior(context, from, to, prior, level);
  }
  return found.coarse_share > tuning::kRotationGain * plain.coarse_share ? found : plain;
}

void complete_matches(Context& context, const Pyramid& from, const Pyramid& to,
                      const FlowOptions& options, MatchResult& found) {
  const bool searches_on = effort_of(options) == Effort::full && from.top > 0;
  if (searches_on && !is_by_chance(found) && !found.matches.empty()) {
    match_stretched_holes(context, from, to, found);
  }
  if (const float most = options.matching.max_motion; most > 0) {
    found.keep_if(
        [most](const cv::Vec4f& m) { return std::hypot(m[2] - m[0], m[3] - m[1]) <= most; });
  }
}

}  // namespace geoflow
