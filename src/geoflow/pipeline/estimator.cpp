#include "geoflow/estimator.h"

#include <unistd.h>

#include <memory>
#include <mutex>
#include <vector>

#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"
#include "geoflow/inputs/edges.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/matches.h"
#include "geoflow/pipeline/estimate.h"

namespace geoflow {

/// After a fork it belongs to the parent: its threads are not in the child, and its locks may be
/// held for good. So the child only reads `pushed`, and never destroys it.
struct Estimator::State {
  static void destroy(State* state) {
    if (state != nullptr && state->process == getpid()) delete state;
  }

  /// Runs a checked pair with the last frame if that is its first, and keeps its second if asked
  /// to. `given` is the caller's matrix for the second.
  FlowResult run(Pair pair, const cv::Mat& given, bool keeps, const FlowOptions& options,
                 const Warn& warn) {
    if (!workspace) workspace = std::make_unique<Workspace>();
    // By content, since a deep frame's 8 bits depend on its partner.
    std::unique_ptr<PreparedFrame> first = std::move(last), second;
    if (first && !are_identical(first->image(), pair.frames[0])) first.reset();
    if (cv::Mat& image = pair.frames[1]; keeps && !image.empty()) {
      if (image.data == given.data) image = large_copy(image);
      second = std::make_unique<PreparedFrame>(image, 2);
    }
    pair.prepared = {first.get(), second.get()};
    FlowResult result = estimate(*workspace, pair, options, warn);
    last = std::move(second);
    return result;
  }

  void set_pushed(const cv::Mat& frame) {
    is_changing = true;
    pushed = frame;
    is_changing = false;
  }

  const pid_t process = getpid();
  std::mutex mutex;
  std::unique_ptr<Workspace> workspace;
  std::unique_ptr<PreparedFrame> last;    ///< Only saves work. It lies in the workspace.
  cv::Mat pushed;                         ///< A copy, in its own depth.
  std::atomic<bool> is_changing = false;  ///< Whether a fork may have torn `pushed`.
};

Estimator::Estimator(const FlowOptions& options) : options_(options) {
  validate(options);
  if (!options.ignore.empty())
    options_.ignore = large_copy(as_ignore_mask(options.ignore, Origin("ignore")));
}

Estimator::Estimator(Estimator&& other) noexcept
    : options_(std::move(other.options_)), state_(other.state_.exchange(nullptr)) {}

Estimator& Estimator::operator=(Estimator&& other) noexcept {
  options_ = std::move(other.options_);
  State::destroy(state_.exchange(other.state_.exchange(nullptr)));
  return *this;
}

Estimator::~Estimator() {
  State::destroy(state_);
}

Estimator::State& Estimator::state() {
  State* current = state_;
  while (current == nullptr || current->process != getpid()) {
    auto fresh = std::make_unique<State>();
    if (current != nullptr && !current->is_changing) fresh->pushed = current->pushed;
    if (state_.compare_exchange_strong(current, fresh.get())) return *fresh.release();
  }
  return *current;
}

FlowResult Estimator::pair(const cv::Mat& frame1, const cv::Mat& frame2, const FlowRequest& request,
                           const Warn& warn) {
  return pair(frame1, frame2, {}, std::nullopt, request, warn);
}

FlowResult Estimator::pair(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                           std::optional<Matches> matches, const FlowRequest& request,
                           const Warn& warn) {
  const bool refines = options_.refinement.iterations > 0;
  const bool needs_frame2 = refines || needs_backward_flow(request) || !matches;
  const Frames frames = needs_frame2 || !frame2.empty()
                            ? as_frames({frame1, frame2}, warn, options_.ignore)
                            : as_first_frame(frame1, Origin("frame 1", warn), options_.ignore);
  Pair checked = {
      .frames = {frames.first, frames.second}, .request = request, .unknown = frames.unknown};
  if (refines || options_.interpolation.method != Method::paper) {
    checked.edges = as_edges(edges, frames.first, Origin("edges", warn));
  }
  std::vector<cv::Vec4f> usable;
  if (matches) {
    checked.matches = as_matches(*matches, frames.first.size(), Origin("matches", warn), usable);
  }
  State& own = state();
  const std::lock_guard lock(own.mutex);
  // The first pair keeps no frame, so an estimator that is used once wastes nothing.
  return own.run(checked, frame2, own.workspace != nullptr, options_, warn);
}

std::optional<FlowResult> Estimator::push(const cv::Mat& frame, const FlowRequest& request,
                                          const Warn& warn) {
  State& own = state();
  const std::lock_guard lock(own.mutex);
  const Origin origin("the frame", warn);
  if (own.pushed.empty()) {
    as_first_frame(frame, origin,
                   options_.ignore);  // A bad frame is refused now, not with the next.
    own.set_pushed(large_copy(frame));
    return std::nullopt;
  }
  const Frames frames = as_frames_of_any_size({own.pushed, frame}, Origin("the frame before", warn),
                                              origin, options_.ignore);
  if (frames.first.size() != frames.second.size()) {
    origin.refuse("the image is " + to_text(frames.second.size()) + " but the frame before is " +
                  to_text(frames.first.size()) + "; keep one size, or call reset() first");
  }
  FlowResult result = own.run(
      {.frames = {frames.first, frames.second}, .request = request, .unknown = frames.unknown},
      frame, true, options_, warn);
  const bool is_kept_as_given = frame.depth() == CV_8U && frame.channels() % 2 != 0;
  own.set_pushed(is_kept_as_given ? own.last->image() : large_copy(frame));
  return result;
}

void Estimator::reset() {
  State& own = state();
  const std::lock_guard lock(own.mutex);
  own.set_pushed({});
  own.last.reset();
  own.workspace.reset();
}

}  // namespace geoflow
