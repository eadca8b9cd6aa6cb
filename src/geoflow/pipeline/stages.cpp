#include "geoflow/pipeline/stages.h"

#include <vector>

#include "geoflow/core/large_mat.h"
#include "geoflow/core/match.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/interpolate/paper.h"
#include "geoflow/interpolate/robust.h"
#include "geoflow/pipeline/chance.h"
#include "geoflow/pipeline/contradiction.h"
#include "geoflow/pipeline/cut.h"
#include "geoflow/pipeline/holes.h"
#include "geoflow/pipeline/resolution.h"
#include "geoflow/pipeline/tuning.h"
#include "geoflow/pipeline/two_frames.h"
#include "geoflow/pipeline/unknown.h"
#include "geoflow/refine/variational.h"

namespace geoflow {
namespace {

/// Makes room for a pair, and lets all threads fault in what it is sure to need.
void prepare_memory(Context& context, const Pair& pair, const FlowOptions& options) {
  // About what the arena holds for each pixel: at most, and at least in two of the stages.
  constexpr size_t kMostBytes = 40, kFullMatchingBytes = 36, kRoundsBytes = 26;
  const size_t pixels = pair.frames[0].total();
  context.arena.reserve(kMostBytes * pixels);
  if (options.interpolation.method != Method::robust) return;
  const bool matches_fully = !pair.matches && effort_of(options) == Effort::full;
  const size_t bytes = (matches_fully ? kFullMatchingBytes : kRoundsBytes) * pixels;
  if (context.arena.peak_bytes() < bytes)
    context.prefault(context.arena.allocate(bytes).get(), bytes);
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

/// The matches with every start in the frame. `moved` holds them if any had to move.
Matches moved_inside(Matches matches, cv::Size size, std::vector<cv::Vec4f>& moved) {
  for (size_t i = 0; i < matches.size(); ++i) {
    const Match match(matches[i], size);
    if (match.x == matches[i][0] && match.y == matches[i][1]) continue;
    if (moved.empty()) moved.assign(matches.begin(), matches.end());
    moved[i] = {match.x, match.y, match.x + match.u, match.y + match.v};
  }
  return moved.empty() ? matches : moved;
}

/// One direction, as it passes through the stages.
struct DirectedPair {
  const PreparedFrame* from;
  const PreparedFrame* to;  ///< Null if that frame is absent, or was set aside.
  cv::Mat edges = {};
  Matches matches = {};
  ScoredMatches own = {};  ///< Holds the matches, unless they are the caller's.
  bool contradicted = false;
  Interpolated result = {};
};

/// The stages of one pair. Each runs in all directions, and then frees what it alone needed.
class Stages {
 public:
  Stages(Workspace& workspace, const Pair& pair, const FlowOptions& options)
      : workspace_(workspace),
        context_(workspace.context()),
        options_(options),
        are_given_(pair.matches.has_value()),
        is_fast_(effort_of(options) != Effort::full),
        directions_(needs_backward_flow(pair.request) ? 2 : 1),
        frames_(pair.prepared),
        pairs_{{{frames_[0], pair.frames[1].empty() ? nullptr : frames_[1], pair.edges},
                {frames_[1], frames_[0]}}},
        known_(known_shares(context_, pair.unknown)) {}

  DirectedPair& operator[](int direction) { return pairs_[direction]; }

  void match() {
    Both<MatchResult> found = match_frames(workspace_, frames_, directions_, options_);
    release(PreparedFrame::kPyramid);
    // The paper's method trusts every match, and has no network to tell a cut.
    if (!is_robust() && is_by_chance(found[0])) found = {};
    for (int i = 0; i < directions_; ++i) {
      if (!is_robust()) found[i].quarter_size = {};
      pairs_[i].own = std::move(found[i]).joined();
      pairs_[i].matches = pairs_[i].own.matches;
    }
  }

  /// In the place of match(): checks the given matches against frame 2, and fills their holes.
  void adopt(Matches given) {
    given = pairs_[0].matches = moved_inside(given, frames_[0]->size(), inside_);
    if (directions_ == 2) {
      pairs_[1].matches = pairs_[1].own.matches = reversed(given, frames_[0]->size());
    }
    for_each_direction([&](Context& context, int i) {
      DirectedPair& pair = pairs_[i];
      if (!is_robust() || pair.to == nullptr || pair.matches.empty()) return;
      pair.contradicted = contradicts(pair.from->image(), pair.to->image(), pair.matches);
      if (pair.contradicted) {
        pair.to = nullptr;
      } else if (options_.refinement.iterations > 0 && options_.fill_holes) {
        auto filled = fill_holes(context, *pair.from, *pair.to, pair.matches, is_fast_);
        if (filled.matches.empty()) return;
        pair.matches = pair.own.matches = std::move(filled.matches);
        pair.own.scores = std::move(filled.scores);
      }
    });
    release(PreparedFrame::kPyramid);
  }

  /// Returns whether the frames are related, as given matches always say.
  bool interpolate() {
    for_each_direction([&](Context& context, int i) {
      DirectedPair& pair = pairs_[i];
      if (!known_.empty()) {
        pair.own = known_matches(pair.matches, pair.own.scores, known_, pair.from->size());
        pair.matches = pair.own.matches;
      }
      if (is_robust()) {
        pair.result = interpolate_robustly(context,
                                           {*pair.from, pair.to, pair.edges, pair.matches,
                                            pair.own.scores, known_.empty() ? nullptr : &known_},
                                           options_.interpolation, is_fast_);
      } else if (!pair.matches.empty()) {
        pair.result.flow = interpolate_as_in_paper(context, pair.from->image(), pair.matches,
                                                   options_.interpolation);
      } else {
        pair.result.flow = large_zeros(pair.from->size(), CV_32FC2);
      }
    });
    const DirectedPair& forward = pairs_[0];
    const bool related =
        are_given_ ||
        (is_robust() ? are_related(forward.from->half(context_), forward.to->half(context_),
                                   forward.result.flow, forward.result.related)
                     : !forward.matches.empty());
    release(PreparedFrame::kHalf);
    return related;
  }

  void refine() {
    RefinementOptions refinement = options_.refinement;
    if (is_fast_) {
      refinement.iterations = (tuning::kFastWarpFifths * refinement.iterations + 4) / 5;
    }
    for_each_direction([&](Context& context, int i) {
      DirectedPair& pair = pairs_[i];
      if (pair.to == nullptr) return;
      refine_variationally(context, *pair.from, *pair.to, pair.edges, refinement, pair.result.flow,
                           known_, !is_fast_);
    });
  }

  /// In the place of refine(), across a cut.
  void stand_still() {
    for (int i = 0; i < directions_; ++i)
      pairs_[i].result = {large_zeros(frames_[i]->size(), CV_32FC2)};
  }

 private:
  bool is_robust() const { return options_.interpolation.method == Method::robust; }

  template <class Work>
  void for_each_direction(const Work& work) {
    workspace_.for_each_direction(directions_, work);
  }

  void release(PreparedFrame::Part part) {
    for (PreparedFrame* frame : frames_) frame->release(part);
  }

  Workspace& workspace_;
  Context& context_;
  const FlowOptions& options_;
  const bool are_given_;
  const bool is_fast_;
  const int directions_;
  const Both<PreparedFrame*> frames_;
  Both<DirectedPair> pairs_;
  std::vector<cv::Vec4f> inside_;
  const Plane<float> known_;
};

}  // namespace

Flows run_stages(Workspace& workspace, const Pair& pair, const FlowOptions& options) {
  Stopwatch stopwatch;
  prepare_memory(workspace.context(), pair, options);
  Stages stages(workspace, pair, options);
  Flows found;
  if (pair.matches) {
    stages.adopt(*pair.matches);
  } else {
    stages.match();
  }
  found.summary.matching_seconds = stopwatch.lap();
  found.related = stages.interpolate();
  found.summary.interpolation_seconds = stopwatch.lap();
  if (found.related) {
    stages.refine();
  } else {
    stages.stand_still();
  }
  found.summary.refinement_seconds = stopwatch.lap();
  found.flows = {stages[0].result.flow, stages[1].result.flow};
  found.confidence = std::move(stages[0].result.confidence);
  found.contradicted = stages[0].contradicted;
  return found;
}

}  // namespace geoflow
