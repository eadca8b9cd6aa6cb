#include "geoflow/pipeline/estimate.h"

#include <vector>

#include "geoflow/core/large_mat.h"
#include "geoflow/core/stopwatch.h"
#include "geoflow/formats/raster.h"
#include "geoflow/interpolate/confidence.h"
#include "geoflow/interpolate/paper.h"
#include "geoflow/interpolate/robust.h"
#include "geoflow/match/thin.h"
#include "geoflow/occlusion/occlusions.h"
#include "geoflow/pipeline/chance.h"
#include "geoflow/pipeline/contradiction.h"
#include "geoflow/pipeline/holes.h"
#include "geoflow/pipeline/tuning.h"
#include "geoflow/pipeline/two_frames.h"
#include "geoflow/pipeline/unknown.h"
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

cv::Mat zeros(cv::Size size, int type) {
  cv::Mat mat = large_mat(size, type);
  std::ranges::fill(numbers_of<float>(mat), 0);
  return mat;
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
        context_(workspace.context_for(options.threads,
                                       std::max(pair.frames[0].total(), pair.frames[1].total()))),
        options_(options),
        directions_(needs_backward_flow(pair.request) ? 2 : 1),
        own_frames_{PreparedFrame(pair.frames[0]), PreparedFrame(pair.frames[1])},
        frames_{pair.prepared[0] != nullptr ? pair.prepared[0] : &own_frames_[0],
                pair.prepared[1] != nullptr ? pair.prepared[1] : &own_frames_[1]},
        pairs_{{{frames_[0], pair.frames[1].empty() ? nullptr : frames_[1], pair.edges},
                {frames_[1], frames_[0]}}},
        known_(known_shares(context_, pair.unknown)) {}

  const Context& context() const { return context_; }
  const DirectedPair& operator[](int direction) const { return pairs_[direction]; }

  void match() {
    Both<MatchResult> found =
        match_frames(workspace_, {frames_[0], frames_[1]}, directions_, options_);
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
        if (filled.matches.empty()) return;
        pair.matches = pair.own.matches = std::move(filled.matches);
        pair.own.scores = std::move(filled.scores);
      }
    });
    release(PreparedFrame::kPyramid);
  }

  void interpolate() {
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
                                           options_.interpolation, options_.fast);
      } else if (!pair.matches.empty()) {
        pair.result.flow = interpolate_as_in_paper(context, pair.from->image(), pair.matches,
                                                   options_.interpolation);
        pair.result.related = true;
      } else {
        pair.result.flow = zeros(pair.from->size(), CV_32FC2);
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
      if (pair.to == nullptr) return;
      refine_variationally(context, *pair.from, *pair.to, pair.edges, refinement, pair.result.flow,
                           known_);
    });
  }

  /// In the place of refine(), across a cut.
  void stand_still() {
    for (int i = 0; i < directions_; ++i) pairs_[i].result = {zeros(frames_[i]->size(), CV_32FC2)};
  }

  cv::Mat confidence() {
    const Plane<float>& cells = pairs_[0].result.confidence;
    return cells.empty() ? zeros(frames_[0]->size(), CV_32FC1)
                         : confidence_map(context_, cells, frames_[0]->size());
  }

  cv::Mat occlusions(int direction, bool related) {
    // Blank frames have nothing to match either, but two equal ones hide nothing.
    if (!related && !are_identical(frames_[0]->image(), frames_[1]->image())) {
      cv::Mat mask = large_mat(frames_[0]->size(), CV_8UC1);
      std::ranges::fill(numbers_of<uchar>(mask), UINT8_MAX);
      return mask;
    }
    return find_occlusions(context_, pairs_[direction].result.flow,
                           pairs_[1 - direction].result.flow, frames_[direction],
                           frames_[1 - direction]);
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
  const int directions_;
  Both<PreparedFrame> own_frames_;
  const Both<PreparedFrame*> frames_;
  Both<DirectedPair> pairs_;
  const Plane<float> known_;
};

}  // namespace

void validate(const FlowRequest& request, const FlowOptions& options) {
  if (request.confidence && options.interpolation.method == Method::paper) {
    throw Error("the paper's method gives no confidence; use the robust method");
  }
}

FlowResult estimate(Workspace& workspace, const Pair& pair, const FlowOptions& options,
                    const Warn& warn) {
  validate(pair.request, options);
  Stopwatch stopwatch;
  Stages stages(workspace, pair, options);
  FlowResult result;
  if (pair.matches) {
    stages.adopt(*pair.matches);
  } else {
    stages.match();
  }
  result.summary.matching_seconds = stopwatch.lap();
  stages.interpolate();
  result.summary.interpolation_seconds = stopwatch.lap();
  result.related = pair.matches || stages[0].result.related;
  if (result.related) {
    stages.refine();
  } else {
    stages.stand_still();
  }
  result.summary.refinement_seconds = stopwatch.lap();
  result.summary.threads = stages.context().pool.size();
  result.summary.instruction_set = name_of(stages.context().instruction_set);

  result.flow = stages[0].result.flow;
  if (pair.request.backward) result.backward = stages[1].result.flow;
  if (pair.request.confidence) result.confidence = stages.confidence();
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
  workspace.context_for(options.threads, std::max(frames[0].total(), frames[1].total()));
  const PreparedFrame first(frames[0]), second(frames[1]);
  MatchResult found = std::move(match_frames(workspace, {&first, &second}, 1, options)[0]);
  if (is_by_chance(found)) found = {};
  if (found.matches.empty() && warn) warn(kNothingToMatch);
  return thin_out(found, frames[0].size(), options.matching.spacing);
}

}  // namespace geoflow
