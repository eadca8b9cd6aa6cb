#include "app/video/video_job.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <list>
#include <mutex>
#include <vector>

#include "app/many_pairs.h"
#include "app/video/name_check.h"
#include "app/video/outputs.h"
#include "app/video/pairing.h"
#include "app/video/preview.h"
#include "geoflow/formats/descriptor.h"
#include "geoflow/formats/message.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/pipeline/estimate.h"

namespace geoflow {
namespace {

/// No more pairs than this are looked at before their turn, or in a run of missing frames. A header
/// may claim any length.
constexpr int64_t kMostForeseen = 100'000;

/// Each worker takes the next pair in order, so only the frames of the pairs at work, and those
/// that wait for their second pair, are in memory.
class VideoRun {
 public:
  explicit VideoRun(const VideoJob& job) : job_(job) {}

  bool run() {
    foresee_names();
    std::optional<Preview> preview;
    if (!job_.preview.empty()) {
      preview.emplace(job_.preview, job_.preview_scale,
                      pairing_.source().frames_per_second() / job_.frames.every,
                      pairing_.pixel_aspect());
    }
    if (!job_.resume) disown_older_files();
    const int64_t expected = own_share(pairing_.expected_pairs());
    Tally& tally = tally_.emplace(expected, job_.quiet);
    const int cpus = job_.options.threads > 0 ? job_.options.threads : default_thread_count();
    int workers = job_.jobs > 0 ? job_.jobs : cpus;
    if (expected > 0) workers = static_cast<int>(std::min<int64_t>(workers, expected));
    if (workers > 1) options_.threads = std::max(cpus / workers, 1);
    run_on_threads(workers, [&] { work(tally); });
    pairing_.release_frames();
    workspaces_.clear();
    if (error_) std::rethrow_exception(error_);
    if (passed_ == 0 && is_sound_) {
      Origin(job_.source)
          .refuse("too few frames for a pair; give at least " +
                  std::to_string(int64_t{job_.step} * job_.frames.every + 1));
    }
    look_past_the_end();
    tally.finish();
    if (preview) {
      const auto flow_of = [this](PairNumbers pair) { return outputs_.read_flow(pair); };
      preview->draw(shown_, flow_of, cpus, job_.quiet, listeners_.warn);
    }
    return is_sound_;
  }

 private:
  bool is_own(int64_t index) const { return index % job_.shard_count == job_.shard_index; }

  /// How many of the first `pairs` are this shard's.
  int64_t own_share(int64_t pairs) const {
    return pairs > job_.shard_index ? (pairs - job_.shard_index - 1) / job_.shard_count + 1 : 0;
  }

  /// Refuses bad names before any work, as far as the source tells its length. Every pair is
  /// checked again in its turn.
  void foresee_names() {
    const int64_t expected = pairing_.expected_pairs();
    for (int64_t index = 0; index < std::min(expected > 0 ? expected : 2, kMostForeseen); ++index) {
      if (const std::optional<PairNumbers> pair = pairing_.numbers(index)) names_.take(*pair);
    }
    names_.restart();
  }

  void disown_older_files() {
    const int64_t expected = pairing_.expected_pairs();
    std::string last;
    for (int64_t index = job_.shard_index; true; index += job_.shard_count) {
      const std::optional<PairNumbers> pair = pairing_.numbers(index);
      if (!pair) return;
      // Past the expected end, it goes on while it finds new files.
      const std::string name = outputs_.disown(*pair);
      if ((name.empty() || name == last) && index >= std::min(expected, kMostForeseen)) return;
      last = name;
    }
  }

  /// For a pair that gets no files in this run.
  void warn_of_older_files(PairNumbers pair) {
    const std::string name = outputs_.disown(pair);
    if (name.empty()) return;
    Origin(name, listeners_.warn)
        .warn("this is left from an earlier run, and this run has no flow for its pair");
  }

  /// An earlier run may have had more frames, or a shorter step.
  void look_past_the_end() {
    const std::optional<PairNumbers> pair = pairing_.numbers(passed_);
    if (!job_.resume || job_.frames.to || !pair || !is_own(passed_)) return;
    if (!names_.is_taken(outputs_.names(*pair)[0])) warn_of_older_files(*pair);
  }

  void work(Tally& tally) {
    try {
      Workspace& workspace = new_workspace();
      size_t place = 0;
      while (std::optional<FramePair> pair = take(tally, place)) {
        const Outcome outcome = run_pair(*pair, workspace);
        pair.reset();
        tally.count(outcome);
        const std::lock_guard lock(mutex_);
        if (!shown_.empty()) shown_[place].has_flow = outcome != Outcome::failed;
      }
    } catch (const std::exception&) {
      const std::lock_guard lock(mutex_);
      if (!error_) error_ = std::current_exception();
      is_over_ = true;
    }
  }

  Workspace& new_workspace() {
    const std::lock_guard lock(mutex_);
    return workspaces_.emplace_back();
  }

  /// The next pair of this shard, if there is one, and its place in `shown_`.
  std::optional<FramePair> take(Tally& tally, size_t& place) {
    const std::lock_guard lock(mutex_);
    while (!std::exchange(is_over_, true)) {  // So it stays, if this throws.
      std::optional<FramePair> pair = pairing_.next();
      pass_missing(pair ? pair->index : pairing_.passed_pairs(), tally);
      if (!pair) break;
      ++passed_;
      names_.take(pair->numbers());
      is_over_ = false;
      if (!is_own(pair->index)) continue;
      place = shown_.size();
      if (!job_.preview.empty()) shown_.push_back({pair->numbers()});
      return pair;
    }
    return std::nullopt;
  }

  /// The pairs from here to `end` lack a frame.
  void pass_missing(int64_t end, Tally& tally) {
    tally.count_missing(own_share(end) - own_share(passed_));
    for (int64_t index = passed_; index < std::min(end, passed_ + kMostForeseen); ++index) {
      const std::optional<PairNumbers> pair = pairing_.numbers(index);
      if (pair && is_own(index)) warn_of_older_files(*pair);
    }
    passed_ = end;
  }

  /// Nothing if a frame is unusable, which was then reported.
  std::optional<Pair> prepare(VideoFrame& first, VideoFrame& second) {
    // The second comes first, since the pair before is probably at work on the other.
    Frames frames = {{}, second.image()};
    frames.first = first.image();
    if (frames.first.empty() || frames.second.empty()) return std::nullopt;
    try {
      frames = as_frames(frames, Origin(first.name, listeners_.warn),
                         Origin(second.name, listeners_.warn), options_.ignore);
    } catch (const Error& error) {
      listeners_.fault(error.what());
      return std::nullopt;
    }
    const bool has_reference = job_.frames.reference.has_value();
    return Pair{.frames = {frames.first, frames.second},
                .request = job_.extra.request(),
                .prepared = {first.prepared(frames.first, has_reference ? INT32_MAX : 2),
                             second.prepared(frames.second, has_reference ? 1 : 2)},
                .unknown = frames.unknown};
  }

  Outcome run_pair(const FramePair& frames, Workspace& workspace) {
    VideoFrame& first = *frames.frames[0];
    VideoFrame& second = *frames.frames[1];
    const Origin origin(job_.source + ": from frame " + std::to_string(first.number) +
                            " to frame " + std::to_string(second.number),
                        listeners_.warn);
    if (first.gaps != second.gaps && !job_.frames.reference) {
      origin.warn("the time stamps have a gap, as if frames were dropped, so this flow spans " +
                  to_text(static_cast<float>(second.seconds - first.seconds)) + " s");
    }
    Both<std::string> checksums = {std::string(), second.checksum()};
    checksums[0] = first.checksum();
    if (job_.resume && outputs_.are_done(frames.numbers(), checksums)) return Outcome::skipped;
    const std::optional<Pair> pair = prepare(first, second);
    if (!pair) {
      warn_of_older_files(frames.numbers());
      return Outcome::failed;
    }
    outputs_.write(frames.numbers(), checksums, [&] { return flow_of(*pair, workspace, origin); });
    return Outcome::done;
  }

  FlowResult flow_of(const Pair& pair, Workspace& workspace, const Origin& origin) const {
    std::vector<std::string> doubts;
    FlowResult flows = estimate(workspace, pair, options_,
                                [&](const std::string& text) { doubts.push_back(text); });
    if (!flows.related)
      doubts = {"a scene cut or a blank frame; nothing matches, so the flow is zero"};
    for (const std::string& doubt : doubts) origin.warn(doubt);
    return flows;
  }

  void report(const std::string& message) {
    if (tally_) return tally_->report(printable(message));
    print_error_line("geoflow: " + printable(message));
  }

  const VideoJob& job_;
  FlowOptions options_ = job_.options;  ///< Of one pair.
  std::optional<Tally> tally_;          ///< From the start of the work.
  std::atomic<bool> is_sound_ = true;
  const Listeners listeners_ = {
      [this](const std::string& message) { report("warning: " + message); },
      [this](const std::string& message) {
        is_sound_ = false;
        report(message);
      }};
  VideoOutputs outputs_{job_, listeners_.warn};

  std::mutex mutex_;  ///< For all below.
  /// One for each worker. They outlive the workers, since a shared frame has parts in either.
  std::list<Workspace> workspaces_;
  Pairing pairing_{job_, listeners_};
  NameCheck names_{job_, pairing_.source(), outputs_};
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
