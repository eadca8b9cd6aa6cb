#include "geoflow/pipeline/two_frames.h"

#include "geoflow/pipeline/chance.h"
#include "geoflow/pipeline/own_matches.h"
#include "geoflow/pipeline/resolution.h"

namespace geoflow {

Both<MatchResult> match_frames(Workspace& workspace, const Both<const PreparedFrame*>& frames,
                               int directions, const FlowOptions& options) {
  Context& context = workspace.context();
  const bool fast = effort_of(options) != Effort::full;
  const Both<const Pyramid*> pyramids = {&frames[0]->described(context, frames[1]->size(), fast),
                                         &frames[1]->described(context, frames[0]->size(), fast)};
  const Matcher matcher(context, pyramids, pyramids[0]->finest, options.matching.max_motion);
  Both<MatchResult> found;
  const auto complete = [&](Context& part, int i) {
    FlowOptions its = options;
    if (i == 1) {
      its.matching.min_angle = -options.matching.max_angle;
      its.matching.max_angle = -options.matching.min_angle;
    }
    if (is_much_larger(*pyramids[i], *pyramids[1 - i])) return;
    found[i] =
        complete_matches(part, *pyramids[i], *pyramids[1 - i], matcher.matches(part, i), its);
  };
  workspace.for_each_direction(directions, complete);
  if (directions == 1 && is_by_chance(found[0])) {
    workspace.for_each_direction(1, [&](Context& whole, int /*first*/) { complete(whole, 1); });
  }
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
