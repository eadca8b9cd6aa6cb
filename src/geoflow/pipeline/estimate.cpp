#include "geoflow/pipeline/estimate.h"

#include <vector>

#include "geoflow/core/flush_denormals.h"
#include "geoflow/core/large_mat.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/interpolate/paper.h"
#include "geoflow/interpolate/robust.h"
#include "geoflow/match/thin.h"
#include "geoflow/pipeline/contradiction.h"
#include "geoflow/pipeline/holes.h"
#include "geoflow/pipeline/own_matches.h"
#include "geoflow/refine/variational.h"

namespace geoflow {
namespace {

constexpr const char* kNothingToMatch =
    "the frames have nothing to match: they are blank, tiny or of different scenes";
constexpr const char* kContradiction =
    "frame 2 contradicts most matches, so it is set aside and the flow is not refined; check that "
    "the matches belong to these frames, in this order";

/// Calls work(context, direction) for the first `directions` directions. Two go side by side with
/// half of the threads each, since one has steps that keep only one thread busy.
template <class Work>
void for_each_direction(Context& context, int directions, const Work& work) {
  const FlushDenormals flush;  // As in a task, so that one direction alone has the same bits.
  if (directions == 1) return work(context, 0);
  context.pool.run(directions, [&](int direction) {
    Context half(context, std::max((context.pool.size() + direction) / 2, 1));
    work(half, direction);
  });
}

/// The matcher's matches for the first `directions` directions.
Both<MatchResult> own_matches(Context& context, const Pair& pair, int directions,
                              const FlowOptions& options) {
  Both<std::optional<Pyramid>> own;
  Both<const Pyramid*> frames = pair.prepared;
  for (const int i : {0, 1}) {
    if (frames[i] != nullptr) continue;
    frames[i] = &own[i].emplace(prepare_frame(context, context.arena, pair.frames[i],
                                              pair.frames[1 - i].size(), options.fast));
  }
  Both<MatchResult> found =
      match_both_ways(context, frames, frames[0]->finest, options.matching.max_motion);
  for_each_direction(context, directions, [&](Context& part, int direction) {
    found[direction] = complete_matches(part, *frames[direction], *frames[1 - direction],
                                        std::move(found[direction]), options);
  });
  return found;
}

/// Those that land in the frame, from their targets to their starts.
std::vector<cv::Vec4f> reversed(Matches matches, cv::Size size) {
  const cv::Rect2f frame(-1, -1, static_cast<float>(size.width + 1),
                         static_cast<float>(size.height + 1));
  std::vector<cv::Vec4f> back;
  for (const cv::Vec4f& m : matches) {
    if (frame.contains({m[2], m[3]})) back.emplace_back(m[2], m[3], m[0], m[1]);
  }
  return back;
}

/// One direction.
struct DirectedPair {
  Both<cv::Mat> frames;
  cv::Mat edges;
  Matches matches;
  bool are_given;
};

struct Outcome {
  cv::Mat flow;
  bool contradicted = false;  ///< Frame 2 was set aside.
  FlowSummary times = {};
};

Outcome flow_of(Context& context, DirectedPair direction, const FlowOptions& options) {
  if (direction.matches.empty()) return {large_mat(direction.frames[0].size(), CV_32FC2).setTo(0)};
  Outcome outcome;
  Stopwatch stopwatch;
  const bool robust = options.interpolation.method == Method::robust;
  RefinementOptions refinement = options.refinement;
  if (options.fast) refinement.iterations = (2 * refinement.iterations + 4) / 5;
  std::vector<cv::Vec4f> filled;
  if (direction.are_given && robust && !direction.frames[1].empty()) {
    if (contradicts(direction.frames[0], direction.frames[1], direction.matches)) {
      outcome.contradicted = true;
      direction.frames[1] = cv::Mat();
      refinement.iterations = 0;
    } else if (refinement.iterations > 0 && options.fill_holes) {
      filled = fill_holes(context, direction.frames, direction.matches, options.fast);
      if (!filled.empty()) direction.matches = filled;
    }
  }
  outcome.times.matching_seconds = stopwatch.lap();
  outcome.flow =
      robust ? interpolate_robustly(context, direction.frames[0], direction.frames[1],
                                    direction.edges, direction.matches, options.interpolation)
             : interpolate_as_in_paper(context, direction.frames[0], direction.matches,
                                       options.interpolation);
  outcome.times.interpolation_seconds = stopwatch.lap();
  refine_variationally(context, direction.frames[0], direction.frames[1], direction.edges,
                       refinement, outcome.flow);
  outcome.times.refinement_seconds = stopwatch.lap();
  return outcome;
}

}  // namespace

Estimate estimate(const Pair& pair, const FlowOptions& options, const Warn& warn) {
  Stopwatch stopwatch;
  Context context(pair.memory, threads_for(options.threads, pair.frames[0].total()));
  Estimate result;
  Both<MatchResult> found;
  if (!pair.matches) {
    found = own_matches(context, pair, pair.backward ? 2 : 1, options);
    result.unrelated = found[0].matches.empty();
    if (result.unrelated) found[1] = {};
    if (result.unrelated && warn) warn(std::string(kNothingToMatch) + "; the flow is zero");
  } else if (pair.backward) {
    found[1].matches = reversed(*pair.matches, pair.frames[0].size());
  }
  result.summary = {0, 0, context.pool.size(), name_of(context.instruction_set), stopwatch.lap()};

  const bool given = pair.matches.has_value();
  const Both<DirectedPair> directions = {
      DirectedPair{pair.frames, pair.edges, pair.matches.value_or(found[0].matches), given},
      DirectedPair{{pair.frames[1], pair.frames[0]}, {}, found[1].matches, given}};
  Both<Outcome> outcomes;
  for_each_direction(context, pair.backward ? 2 : 1, [&](Context& part, int direction) {
    outcomes[direction] = flow_of(part, directions[direction], options);
  });
  if (outcomes[0].contradicted && warn) warn(kContradiction);
  result.forward = outcomes[0].flow;
  result.backward = outcomes[1].flow;
  for (const auto stage : {&FlowSummary::matching_seconds, &FlowSummary::interpolation_seconds,
                           &FlowSummary::refinement_seconds}) {
    const double first = outcomes[0].times.*stage, second = outcomes[1].times.*stage;
    result.summary.*stage += context.pool.size() > 1 ? std::max(first, second) : first + second;
  }
  return result;
}

ScoredMatches find_matches(const Both<cv::Mat>& frames, const FlowOptions& options,
                           const Warn& warn) {
  Context context(threads_for(options.threads, std::max(frames[0].total(), frames[1].total())));
  const MatchResult found = std::move(own_matches(context, {frames, {}, {}}, 1, options)[0]);
  if (found.matches.empty() && warn) warn(kNothingToMatch);
  return thin_out(found, frames[0].size(), options.matching.spacing);
}

}  // namespace geoflow
