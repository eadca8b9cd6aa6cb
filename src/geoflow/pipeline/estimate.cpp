#include "geoflow/pipeline/estimate.h"

#include <vector>

#include "geoflow/core/large_mat.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/formats/raster.h"
#include "geoflow/match/thin.h"
#include "geoflow/occlusion/occlusions.h"
#include "geoflow/pipeline/chance.h"
#include "geoflow/pipeline/confidence.h"
#include "geoflow/pipeline/enlarge.h"
#include "geoflow/pipeline/resolution.h"
#include "geoflow/pipeline/stages.h"
#include "geoflow/pipeline/two_frames.h"

namespace geoflow {
namespace {

constexpr const char* kNothingToMatch =
    "the frames have nothing to match: they are blank, tiny or of different scenes";
constexpr const char* kContradiction =
    "frame 2 contradicts most matches, so it is set aside and the flow is not refined; check that "
    "the matches belong to these frames, in this order";

/// Halves the pair as long as it is soft, and once more for the fastest effort.
Flows find_flows(Workspace& workspace, const Pair& pair, FlowOptions options) {
  Context& context = workspace.context();
  const bool soft = options.interpolation.method == Method::robust && is_soft(context, pair);
  if (!soft && (options.effort != Effort::fastest || !can_shrink(pair.frames[0].size()))) {
    return run_stages(workspace, pair, options);
  }
  if (!soft) options.effort = Effort::fast;
  options.matching.max_motion /= 2;
  std::vector<cv::Vec4f> matches;
  Flows found = find_flows(workspace, shrunk(context, pair, matches), options);
  ++found.halvings;
  Stopwatch stopwatch;
  for (const int i : {0, 1}) {
    cv::Mat& flow = found.flows[i];
    if (!flow.empty()) flow = enlarge_flow(context, flow, *pair.prepared[i]);
  }
  found.summary.interpolation_seconds += stopwatch.lap();
  return found;
}

cv::Mat occlusions_of(Context& context, const Pair& pair, const Flows& found, int direction) {
  // Blank frames have nothing to match either, but two equal ones hide nothing.
  if (!found.related && !are_identical(pair.frames[0], pair.frames[1])) {
    cv::Mat mask = large_mat(pair.frames[0].size(), CV_8UC1);
    std::ranges::fill(numbers_of<uchar>(mask), UINT8_MAX);
    return mask;
  }
  return find_occlusions(context, found.flows[direction], found.flows[1 - direction],
                         pair.prepared[direction], pair.prepared[1 - direction]);
}

}  // namespace

void validate(const FlowRequest& request, const FlowOptions& options) {
  if (request.confidence && options.interpolation.method == Method::paper) {
    throw Error("the paper's method gives no confidence; use the robust method");
  }
}

FlowResult estimate(Workspace& workspace, const Pair& given, const FlowOptions& options,
                    const Warn& warn) {
  const FlowRequest& request = given.request;
  validate(request, options);
  Context& context = workspace.context_for(options.threads, given.frames[0].total());
  Both<PreparedFrame> own = {PreparedFrame(given.frames[0]), PreparedFrame(given.frames[1])};
  Pair pair = given;
  for (const int i : {0, 1}) {
    if (pair.prepared[i] == nullptr) pair.prepared[i] = &own[i];
  }
  const Flows found = find_flows(workspace, pair, options);

  FlowResult result;
  result.flow = found.flows[0];
  result.related = found.related;
  result.summary = found.summary;
  result.summary.threads = context.pool.size();
  result.summary.instruction_set = name_of(context.instruction_set);
  if (request.backward) result.backward = found.flows[1];
  if (request.confidence) {
    result.confidence =
        confidence_map(context, found.confidence, found.halvings, result.flow.size());
  }
  if (request.occlusions) result.occlusions = occlusions_of(context, pair, found, 0);
  if (request.backward_occlusions) {
    result.backward_occlusions = occlusions_of(context, pair, found, 1);
  }
  if (!found.related && warn) warn(std::string(kNothingToMatch).append("; the flow is zero"));
  if (found.contradicted && warn) warn(kContradiction);
  return result;
}

ScoredMatches find_matches(const Both<cv::Mat>& frames, const FlowOptions& options,
                           const Warn& warn) {
  Workspace workspace;
  Context& context =
      workspace.context_for(options.threads, std::max(frames[0].total(), frames[1].total()));
  PreparedFrame first(frames[0]), second(frames[1]);
  MatchResult found;
  if (options.effort == Effort::fastest && can_shrink(first.size()) && can_shrink(second.size())) {
    FlowOptions halved = options;
    halved.matching.max_motion /= 2;
    found = std::move(
        match_frames(workspace, {&first.shrunk(context), &second.shrunk(context)}, 1, halved)[0]);
    for (cv::Vec4f& ends : found.matches) ends = 2 * ends + cv::Vec4f::all(0.5F);
  } else {
    found = std::move(match_frames(workspace, {&first, &second}, 1, options)[0]);
  }
  if (is_by_chance(found)) found = {};
  if (found.matches.empty() && warn) warn(kNothingToMatch);
  return thin_out(found, frames[0].size(), options.matching.spacing);
}

}  // namespace geoflow
