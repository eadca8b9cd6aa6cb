#include "geoflow/pipeline/two_frames.h"

#include "geoflow/pipeline/chance.h"
#include "geoflow/pipeline/own_matches.h"
#include "geoflow/pipeline/resolution.h"

namespace geoflow {
namespace {

/// The plain search's, in the directions that are wanted or may have to stand in.
Both<MatchResult> first_matches(Workspace& workspace, const Both<const Pyramid*>& frames,
                                int directions, const MatchOptions& options) {
  Context& context = workspace.context();
  const PyramidSearch matcher(context, frames, frames[0]->finest, options.max_motion);
  Both<MatchResult> found;
  const auto take = [&](Context& part, int i) {
    if (!is_much_larger(*frames[i], *frames[1 - i])) found[i] = matcher.matches(part, i);
  };
  workspace.for_each_direction(directions, take);
  if (directions == 1 && found[0].coarse_share < tuning::kUnrelatedBelowShare) take(context, 1);
  return found;
}

}  // namespace

Both<MatchResult> match_frames(Workspace& workspace, const Both<PreparedFrame*>& frames,
                               int directions, const FlowOptions& options) {
  Context& context = workspace.context();
  const bool fast = effort_of(options) != Effort::full;
  const Both<const Pyramid*> pyramids = {&frames[0]->described(context, frames[1]->size(), fast),
                                         &frames[1]->described(context, frames[0]->size(), fast)};
  Both<MatchResult> found = first_matches(workspace, pyramids, directions, options.matching);
  const auto rotate = [&](Context& part, int i) {
    if (is_much_larger(*pyramids[i], *pyramids[1 - i])) return;
    MatchOptions its = options.matching;
    if (i == 1) std::tie(its.min_angle, its.max_angle) = std::pair(-its.max_angle, -its.min_angle);
    found[i] = with_rotation_scale(part, *pyramids[i], *pyramids[1 - i], std::move(found[i]), its);
  };
  workspace.for_each_direction(directions, rotate);
  const bool stands_in = directions == 1 && is_by_chance(found[0]);
  if (stands_in) workspace.for_each_direction(1, [&](Context& whole, int) { rotate(whole, 1); });

  for (PreparedFrame* frame : frames) frame->release(PreparedFrame::kFinestDescriptors);
  workspace.for_each_direction(stands_in ? 2 : directions, [&](Context& part, int i) {
    complete_matches(part, *pyramids[i], *pyramids[1 - i], options, found[i]);
  });
  for (int i = 0; i < directions; ++i) {
    if (!is_by_chance(found[i]) || is_by_chance(found[1 - i])) continue;
    found[i] = found[1 - i];
    found[i].keep_if([](cv::Vec4f& match) {
      match = {match[2], match[3], match[0], match[1]};
      return true;
    });
  }
  return found;
}

}  // namespace geoflow
