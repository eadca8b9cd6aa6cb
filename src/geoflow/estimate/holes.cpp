#include "geoflow/estimate/holes.h"

#include "geoflow/estimate/gaps.h"
#include "geoflow/estimate/tuning.h"
#include "geoflow/interpolate/rough_fit.h"
#include "geoflow/match/guide.h"

namespace geoflow {
namespace {

Guide guide_through(Context& context, cv::Size frame, Matches matches, float reach_px) {
  const RoughFit fit(context, frame, matches, reach_px);
  return {context.arena, frame, [&](float x, float y) { return fit.at(x, y); }};
}

/// The share of the frame that lies `cells` or more from a match, stays in frame 2 and moves with
/// slopes of `stretch` or more.
float share_to_fill(const Gaps& gaps, int cells, const Guide& guide, float stretch, cv::Size frame1,
                    cv::Size frame2) {
  constexpr int kProbeStep = 8;
  int probes = 0, bare = 0;
  for (int y = 0; y < frame1.height; y += kProbeStep) {
    for (int x = 0; x < frame1.width; x += kProbeStep, ++probes) {
      const cv::Point2f p(static_cast<float>(x), static_cast<float>(y));
      if (gaps.at(p) < cells || guide.stretch_at(p.x, p.y) < stretch) continue;
      bare +=
          static_cast<int>(cv::Rect2f({}, frame2).contains(p + cv::Point2f(guide.at(p.x, p.y))));
    }
  }
  return static_cast<float>(bare) / static_cast<float>(probes);
}

}  // namespace

void match_stretched_holes(Context& context, const MatchFrame& from, const MatchFrame& to,
                           Found& found) {
  const Gaps gaps(context.arena, from.size(), found.matches);
  if (gaps.share_from(tuning::kStretchedGapCells) < tuning::kStretchedShare) return;
  const Guide guide = guide_through(context, from.size(), found.matches, tuning::kStretchReachPx);
  if (share_to_fill(gaps, tuning::kStretchedGapCells, guide, tuning::kStretch, from.size(),
                    to.size()) < tuning::kStretchedShare) {
    return;
  }
  Found more = match_along(context, from, to, guide, std::min(from.top(), 1), tuning::kNearEfforts);
  more.keep_if([&](const cv::Vec4f& m, size_t /*index*/) {
    return gaps.at({m[0], m[1]}) > 0 && guide.stretch_at(m[0], m[1]) > tuning::kStretch / 2;
  });
  found.matches.insert(found.matches.end(), more.matches.begin(), more.matches.end());
  found.scores.insert(found.scores.end(), more.scores.begin(), more.scores.end());
}

std::vector<cv::Vec4f> fill_holes(Context& context, const Both<cv::Mat>& frames, Matches given,
                                  bool fast) {
  const cv::Size size = frames[0].size();
  if (static_cast<float>(given.size()) >= tuning::kDenseMatches * static_cast<float>(size.area()))
    return {};
  const Gaps gaps(context.arena, size, given);
  if (gaps.share_from(tuning::kHoleCells) < tuning::kHoleShare) return {};
  const Guide guide = guide_through(context, size, given, tuning::kHoleReachPx);
  if (share_to_fill(gaps, tuning::kHoleCells, guide, 0, size, size) < tuning::kHoleShare) return {};

  const MatchFrame from = prepare_frame(context, context.arena, frames[0], size, fast);
  const MatchFrame to = prepare_for_pulling(context, frames[1], from.top());
  Found found = match_along(context, from, to, guide, from.finest);
  if (std::max(found.coarse_share, found.sure_share) < tuning::kUnrelatedBelowShare) return {};
  found.keep_if([&](const cv::Vec4f& m, size_t /*index*/) {
    return gaps.at({m[0], m[1]}) > tuning::kGivenCells;
  });
  found.matches.insert(found.matches.end(), given.begin(), given.end());
  return std::move(found.matches);
}

}  // namespace geoflow
