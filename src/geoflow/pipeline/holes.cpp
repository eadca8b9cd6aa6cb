#include "geoflow/pipeline/holes.h"

#include <optional>

#include "geoflow/interpolate/rough_fit.h"
#include "geoflow/match/motion_prior.h"
#include "geoflow/pipeline/chance.h"
#include "geoflow/pipeline/gaps.h"
#include "geoflow/pipeline/tuning.h"

namespace geoflow {
namespace {

/// What counts as a hole, and how much of the frame is worth a search.
struct HoleRule {
  int cells;      ///< From the nearest match, at least.
  float stretch;  ///< The least slopes of the motion there.
  float share;
  float reach_px;  ///< Of the fit that gives the motion.
};

/// The share of the frame that is a hole, and stays in frame 2.
float share_to_fill(const Gaps& gaps, const HoleRule& rule, const MotionPrior& prior,
                    cv::Size frame1, cv::Size frame2) {
  constexpr int kProbeStep = 8;
  int probes = 0, bare = 0;
  for (int y = 0; y < frame1.height; y += kProbeStep) {
    for (int x = 0; x < frame1.width; x += kProbeStep, ++probes) {
      const cv::Point2f p(static_cast<float>(x), static_cast<float>(y));
      if (gaps.at(p) < rule.cells || prior.stretch_at(p.x, p.y) < rule.stretch) continue;
      bare +=
          static_cast<int>(cv::Rect2f({}, frame2).contains(p + cv::Point2f(prior.at(p.x, p.y))));
    }
  }
  return static_cast<float>(bare) / static_cast<float>(probes);
}

/// The prior for a search of the holes, if they are worth it.
std::optional<MotionPrior> prior_over_holes(Context& context, Matches matches, const Gaps& gaps,
                                            const HoleRule& rule, cv::Size frame1,
                                            cv::Size frame2) {
  if (gaps.share_from(rule.cells) < rule.share) return {};
  const RoughFit fit(context, frame1, matches, rule.reach_px);
  MotionPrior prior(context.arena, frame1, [&](float x, float y) { return fit.at(x, y); });
  if (share_to_fill(gaps, rule, prior, frame1, frame2) < rule.share) return {};
  return prior;
}

}  // namespace

void match_stretched_holes(Context& context, const Pyramid& from, const Pyramid& to,
                           MatchResult& found) {
  const Gaps gaps(context.arena, from.size(), found.matches);
  const HoleRule rule{tuning::kStretchedGapCells, tuning::kStretch, tuning::kStretchedShare,
                      tuning::kStretchReachPx};
  const auto prior = prior_over_holes(context, found.matches, gaps, rule, from.size(), to.size());
  if (!prior) return;
  MatchResult more = match_with_prior(context, from, to, *prior, 1, tuning::kNearEfforts);
  more.keep_if([&](const cv::Vec4f& m) {
    return gaps.at({m[0], m[1]}) > 0 && prior->stretch_at(m[0], m[1]) > tuning::kStretch / 2;
  });
  found.matches.insert(found.matches.end(), more.matches.begin(), more.matches.end());
  found.scores.insert(found.scores.end(), more.scores.begin(), more.scores.end());
}

ScoredMatches fill_holes(Context& context, const PreparedFrame& frame1, const PreparedFrame& frame2,
                         Matches given, bool fast) {
  const cv::Size size = frame1.size();
  if (static_cast<float>(given.size()) >= tuning::kDenseMatches * static_cast<float>(size.area()))
    return {};
  const Gaps gaps(context.arena, size, given);
  const HoleRule rule{tuning::kHoleCells, 0, tuning::kHoleShare, tuning::kHoleReachPx};
  const auto prior = prior_over_holes(context, given, gaps, rule, size, size);
  if (!prior) return {};

  const Pyramid& from = frame1.described(context, size, fast);
  const Pyramid& to = frame2.pyramid(context, from.top);
  MatchResult found = match_with_prior(context, from, to, *prior, from.finest);
  if (is_by_chance(found)) return {};
  found.keep_if([&](const cv::Vec4f& m) { return gaps.at({m[0], m[1]}) > tuning::kGivenCells; });
  found.matches.insert(found.matches.end(), given.begin(), given.end());
  found.scores.resize(found.matches.size());
  return std::move(found).joined();
}

}  // namespace geoflow
