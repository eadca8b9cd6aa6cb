#include "app/video/video_job.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <exception>
#include <list>
#include <mutex>
#include <vector>

#include "app/many_pairs.h"
#include "app/video/outputs.h"
#include "app/video/preview.h"
#include "app/video/source.h"
#include "geoflow/formats/message.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/pipeline/estimate.h"

namespace geoflow {
namespace {

using SharedFrame = std::shared_ptr<VideoFrame>;

/// Each worker takes the next pair in order, so only the frames of the pairs at work, and those
/// that wait for their second pair, are in memory.
class VideoRun {
 public:
  explicit VideoRun(const VideoJob& job)
      : job_(job),
        outputs_(job),
        source_(open_frames(job.source, job.orientation, listeners_)),
        tally_(expected_pairs(), job.quiet) {}

  bool run() {
    outputs_.check(*source_);
    std::optional<Preview> preview;
    if (!job_.preview.empty()) {
      preview.emplace(job_.preview, job_.preview_scale, source_->frames_per_second());
    }
    const int cpus = job_.options.threads > 0 ? job_.options.threads : default_thread_count();
    int workers = job_.jobs > 0 ? job_.jobs : cpus;
    if (expected_pairs() > 0)
      workers = static_cast<int>(std::min<int64_t>(workers, expected_pairs()));
    if (workers > 1) options_.threads = std::max(cpus / workers, 1);
    run_on_threads(workers, [this] { work(); });
    if (error_) std::rethrow_exception(error_);
    if (passed_ <= 0 && is_sound_) {
      Origin(job_.source)
          .refuse("too few frames for a pair; give at least " + std::to_string(job_.step + 1));
    }
    waiting_.clear();
    workspaces_.clear();
    tally_.finish();
    if (preview) preview->draw(shown_, outputs_.forward(), cpus, job_.quiet, listeners_.warn);
    return is_sound_;
  }

 private:
  struct Task {
    Both<SharedFrame> frames;
    size_t place;  ///< In `shown_`.
  };

  /// How many of the first `pairs` are this shard's.
  int64_t own_share(int64_t pairs) const {
    return pairs > job_.shard_index ? (pairs - job_.shard_index - 1) / job_.shard_count + 1 : 0;
  }

  int64_t expected_pairs() const { return own_share(source_->expected_frames() - job_.step); }

  Workspace& new_workspace() {
    const std::lock_guard lock(mutex_);
    return workspaces_.emplace_back();
  }

  void work() {
    try {
      Workspace& workspace = new_workspace();
      for (Task task; take(task);) {
        const Outcome outcome = run_pair(*task.frames[0], *task.frames[1], workspace);
        task.frames = {};
        tally_.count(outcome);
        const std::lock_guard lock(mutex_);
        if (!shown_.empty()) shown_[task.place].has_flow = outcome != Outcome::failed;
      }
    } catch (const std::exception&) {
      const std::lock_guard lock(mutex_);
      if (!error_) error_ = std::current_exception();
      is_over_ = true;
    }
  }

  /// The next pair of this shard, if there is one.
  bool take(Task& task) {
    const std::lock_guard lock(mutex_);
    while (!is_over_) {
      const SharedFrame second = source_->next();
      if (!second) break;
      const int64_t i = second->number() - int64_t{source_->stride()} * job_.step;
      waiting_.push_back(second);
      while (waiting_.front()->number() < i) waiting_.pop_front();
      const bool has_first = waiting_.front()->number() == i;
      const int64_t index = (i - source_->first_number()) / source_->stride();
      tally_.count_missing(own_share(has_first ? index : index + 1) - own_share(passed_));
      passed_ = index + 1;
      if (!has_first) continue;
      task = {{waiting_.front(), second}, shown_.size()};
      waiting_.pop_front();
      if (index % job_.shard_count != job_.shard_index) continue;
      if (!job_.preview.empty()) shown_.push_back({{i, second->number()}});
      return true;
    }
    task = {};
    is_over_ = true;
    return false;
  }

  /// Nothing if a frame is unusable, which was then reported.
  std::optional<Pair> prepare(VideoFrame& first, VideoFrame& second) {
    // The second comes first, since the pair before is probably at work on the other.
    Frames frames = {{}, second.image()};
    frames.first = first.image();
    if (frames.first.empty() || frames.second.empty()) return std::nullopt;
    try {
      frames = as_frames(frames, Origin(first.name(), listeners_.warn),
                         Origin(second.name(), listeners_.warn), options_.ignore);
    } catch (const Error& error) {
      listeners_.fault(error.what());
      return std::nullopt;
    }
    return Pair{.frames = {frames.first, frames.second},
                .request = job_.extra.request(),
                .prepared = {first.prepared(frames.first), second.prepared(frames.second)},
                .unknown = frames.unknown};
  }

  Outcome run_pair(VideoFrame& first, VideoFrame& second, Workspace& workspace) {
    const PairNumbers numbers = {first.number(), second.number()};
    if (job_.resume && outputs_.are_finished(numbers)) return Outcome::skipped;
    std::optional<Pair> pair = prepare(first, second);
    if (!pair) return Outcome::failed;
    outputs_.make_folders(numbers);
    OutputFile output(outputs_.forward().name(numbers));
    ExtraWriter extra_writer(outputs_.extra(numbers));

    std::vector<std::string> doubts;
    const FlowResult flows = estimate(workspace, *pair, options_,
                                      [&](const std::string& text) { doubts.push_back(text); });
    if (!flows.related)
      doubts = {"a scene cut or a blank frame; nothing matches, so the flow is zero"};
    const Origin origin(job_.source + ": from frame " + std::to_string(numbers.i) + " to frame " +
                            std::to_string(numbers.j),
                        listeners_.warn);
    for (const std::string& doubt : doubts) origin.warn(doubt);
    extra_writer.write(flows, listeners_.warn);
    write_flow(output, flows.flow, listeners_.warn);
    return Outcome::done;
  }

  const VideoJob& job_;
  FlowOptions options_ = job_.options;  ///< Of one pair.
  const VideoOutputs outputs_;
  std::atomic<bool> is_sound_ = true;
  const Listeners listeners_ = {
      [this](const std::string& message) { tally_.report("warning: " + printable(message)); },
      [this](const std::string& message) {
        is_sound_ = false;
        tally_.report(printable(message));
      }};
  const std::unique_ptr<FrameSource> source_;
  Tally tally_;

  std::mutex mutex_;  ///< For the source's next() and all below.
  /// One for each worker. They outlive the workers, since a shared frame has parts in either.
  std::list<Workspace> workspaces_;
  std::deque<SharedFrame> waiting_;  ///< Not yet the first frame of a pair.
  std::vector<PreviewPair> shown_;
  int64_t passed_ = 0;  ///< The pairs of all shards so far, with those that lack a frame.
  bool is_over_ = false;
  std::exception_ptr error_;
};

}  // namespace

bool run_video_job(const VideoJob& job) {
  validate(job.options);
  validate(job.extra.request(), job.options);
  return VideoRun(job).run();
}

}  // namespace geoflow
