#include "geoflow/pipeline/estimate.h"

#include <vector>

#include "geoflow/core/flush_denormals.h"
#include "geoflow/core/large_mat.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/formats/raster.h"
#include "geoflow/interpolate/paper.h"
#include "geoflow/interpolate/robust.h"
#include "geoflow/match/thin.h"
#include "geoflow/occlusion/occlusions.h"
#include "geoflow/pipeline/contradiction.h"
#include "geoflow/pipeline/holes.h"
#include "geoflow/pipeline/own_matches.h"
#include "geoflow/pipeline/tuning.h"
#include "geoflow/refine/variational.h"

namespace geoflow {
namespace {

constexpr const char* kNothingToMatch =
    "the frames have nothing to match: they are blank, tiny or of different scenes";
constexpr const char* kContradiction =
    "frame 2 contradicts most matches, so it is set aside and the flow is not refined; check that "
    "the matches belong to these frames, in this order";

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

/// One direction, as it passes through the stages.
struct DirectedPair {
  const PreparedFrame* from;
  const PreparedFrame* to;  ///< Null if that frame is absent, or was set aside.
  cv::Mat edges = {};
  Matches matches = {};
  MatchResult own = {};  ///< Holds the matches, unless they are the caller's.
  bool contradicted = false;
  cv::Mat flow = {};
};

/// The stages of one pair. Each runs in all directions, and then frees what it alone needed.
class Stages {
 public:
  Stages(Workspace& workspace, const Pair& pair, const FlowOptions& options)
      : workspace_(workspace),
        context_(workspace.context_for(options.threads,
                                       std::max(pair.frames[0].total(), pair.frames[1].total()))),
        options_(options),
        directions_(needs_backward_flow(pair.request) ? 2 : 1),
        own_frames_{PreparedFrame(pair.frames[0]), PreparedFrame(pair.frames[1])},
        frames_{pair.prepared[0] != nullptr ? pair.prepared[0] : &own_frames_[0],
                pair.prepared[1] != nullptr ? pair.prepared[1] : &own_frames_[1]},
        pairs_{{{frames_[0], pair.frames[1].empty() ? nullptr : frames_[1], pair.edges},
                {frames_[1], frames_[0]}}} {}

  const Context& context() const { return context_; }
  const DirectedPair& operator[](int direction) const { return pairs_[direction]; }

  /// Returns whether the frames have anything in common.
  bool match() {
    const Both<const Pyramid*> pyramids = {
        &frames_[0]->described(context_, frames_[1]->size(), options_.fast),
        &frames_[1]->described(context_, frames_[0]->size(), options_.fast)};
    Both<MatchResult> found =
        match_both_ways(context_, pyramids, pyramids[0]->finest, options_.matching.max_motion);
    for_each_direction([&](Context& context, int i) {
      pairs_[i].own =
          complete_matches(context, *pyramids[i], *pyramids[1 - i], std::move(found[i]), options_);
    });
    release_pyramids();
    if (pairs_[0].own.matches.empty()) return false;
    for (DirectedPair& pair : pairs_) pair.matches = pair.own.matches;
    return true;
  }

  /// In the place of match(): checks the given matches against frame 2, and fills their holes.
  void adopt(Matches given) {
    pairs_[0].matches = given;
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
        auto filled = fill_holes(context, *pair.from, *pair.to, pair.matches, options_.fast);
        if (!filled.empty()) pair.matches = pair.own.matches = std::move(filled);
      }
    });
    release_pyramids();
  }

  void interpolate() {
    for_each_direction([&](Context& context, int i) {
      DirectedPair& pair = pairs_[i];
      if (pair.matches.empty()) {
        pair.flow = large_mat(pair.from->size(), CV_32FC2).setTo(0);
      } else if (is_robust()) {
        pair.flow = interpolate_robustly(context, *pair.from, pair.to, pair.edges, pair.matches,
                                         options_.interpolation);
      } else {
        pair.flow = interpolate_as_in_paper(context, pair.from->image(), pair.matches,
                                            options_.interpolation);
      }
    });
    release(PreparedFrame::kHalf);
  }

  void refine() {
    RefinementOptions refinement = options_.refinement;
    if (options_.fast) {
      refinement.iterations = (tuning::kFastWarpFifths * refinement.iterations + 4) / 5;
    }
    for_each_direction([&](Context& context, int i) {
      DirectedPair& pair = pairs_[i];
      if (pair.matches.empty() || pair.to == nullptr) return;
      refine_variationally(context, *pair.from, *pair.to, pair.edges, refinement, pair.flow);
    });
  }

  cv::Mat occlusions(int direction, bool related) {
    // Blank frames have nothing to match either, but two equal ones hide nothing.
    if (!related && !are_identical(frames_[0]->image(), frames_[1]->image())) {
      cv::Mat mask = large_mat(frames_[0]->size(), CV_8UC1);
      std::ranges::fill(numbers_of<uchar>(mask), UINT8_MAX);
      return mask;
    }
    return find_occlusions(context_, pairs_[direction].flow, pairs_[1 - direction].flow,
                           frames_[direction], frames_[1 - direction]);
  }

 private:
  bool is_robust() const { return options_.interpolation.method == Method::robust; }

  /// Calls work(context, direction). Two directions go side by side with half of the threads each,
  /// since one has steps that keep only one thread busy.
  template <class Work>
  void for_each_direction(const Work& work) {
    const FlushDenormals flush;  // As in a task, so that one direction alone has the same bits.
    if (directions_ == 1) return work(context_, 0);
    context_.pool.run(2, [&](int direction) { work(workspace_.half(direction), direction); });
  }

  void release(PreparedFrame::Part part) {
    for (PreparedFrame* frame : frames_) frame->release(part);
  }

  void release_pyramids() {
    release(PreparedFrame::kPyramid);
    // A fast search needs less memory than the interpolation, so the luminance would raise the
    // peak.
    if (options_.fast) release(PreparedFrame::kLuminance);
  }

  Workspace& workspace_;
  Context& context_;
  const FlowOptions& options_;
  const int directions_;
  Both<PreparedFrame> own_frames_;
  const Both<PreparedFrame*> frames_;
  Both<DirectedPair> pairs_;
};

}  // namespace

FlowResult estimate(Workspace& workspace, const Pair& pair, const FlowOptions& options,
                    const Warn& warn) {
  Stopwatch stopwatch;
  Stages stages(workspace, pair, options);
  FlowResult result;
  if (pair.matches) {
    stages.adopt(*pair.matches);
  } else {
    result.related = stages.match();
  }
  result.summary.matching_seconds = stopwatch.lap();
  stages.interpolate();
  result.summary.interpolation_seconds = stopwatch.lap();
  stages.refine();
  result.summary.refinement_seconds = stopwatch.lap();
  result.summary.threads = stages.context().pool.size();
  result.summary.instruction_set = name_of(stages.context().instruction_set);

  result.flow = stages[0].flow;
  if (pair.request.backward) result.backward = stages[1].flow;
  if (pair.request.occlusions) result.occlusions = stages.occlusions(0, result.related);
  if (pair.request.backward_occlusions) {
    result.backward_occlusions = stages.occlusions(1, result.related);
  }
  if (!result.related && warn) warn(std::string(kNothingToMatch) + "; the flow is zero");
  if (stages[0].contradicted && warn) warn(kContradiction);
  return result;
}

ScoredMatches find_matches(const Both<cv::Mat>& frames, const FlowOptions& options,
                           const Warn& warn) {
  Workspace workspace;
  Stages stages(workspace, {frames}, options);
  if (!stages.match() && warn) warn(kNothingToMatch);
  return thin_out(stages[0].own, frames[0].size(), options.matching.spacing);
}

}  // namespace geoflow
