#include "app/video/pairing.h"

#include <algorithm>
#include <utility>

#include "app/files.h"

namespace geoflow {
namespace {

/// Some containers round their time stamps to milliseconds.
constexpr double kTimeTolerance = 0.0006;

/// No frame's number exceeds this, so that sums of two do not overflow.
constexpr int64_t kFarthest = INT64_MAX / 2;

int64_t distance_of(const FrameSource& source, const VideoJob& job) {
  const int64_t stride = source.listing() != nullptr ? source.listing()->stride : 1;
  const int64_t distance = stride * job.frames.every;
  if (distance > kFarthest / 4 / job.step) Origin(job.source).refuse("too few frames for a pair");
  return distance;
}

std::string damage_near(int64_t number) {
  return "the video is damaged or cut short near frame " + std::to_string(number) +
         ", so the flow may be wrong from there to the next key frame";
}

}  // namespace

Pairing::Pairing(const VideoJob& job, const Listeners& listeners)
    : job_(job),
      origin_(job.source),
      listeners_(listeners),
      source_(open_frames(job.source, job.orientation, listeners)),
      distance_(distance_of(*source_, job)) {
  if (choice_.reference) {
    reference_ = find_reference(*choice_.reference);
    reference_number_ = reference_->number;
  }
  const SharedFrame first = next_in_range();
  if (!first) {
    origin_.refuse(last_read_ < 0 ? "no frame can be decoded; check that the video is whole"
                                  : "no frame lies in the range; check --from and --to");
  }
  first_ = first->number;
  last_used_ = first_ - distance_;
  pixel_aspect_ = first->pixel_aspect;
  read_ahead_.push_front(first);
  is_over_ = false;
}

double Pairing::offset(const FrameFacts& frame, const FramePosition& position) const {
  if (!position.seconds) return static_cast<double>(frame.number - position.number);
  if (std::isnan(frame.seconds)) {
    origin_.refuse("these frames have no time stamps; give a frame's number instead of a time");
  }
  const double seconds = frame.seconds - *position.seconds;
  return std::abs(seconds) < kTimeTolerance ? 0 : seconds;
}

SharedFrame Pairing::find_reference(const FramePosition& position) {
  // What can be read twice is, so that the frames before the reference need no memory.
  const std::unique_ptr<FrameSource> again =
      is_stream(path_of_source(job_.source))
          ? nullptr
          : open_frames(job_.source, job_.orientation, only_faults_);
  std::optional<int64_t> damage;
  while (SharedFrame frame = (again ? again : source_)->next()) {
    if (!again) read_ahead_.push_back(frame);
    if (frame->is_key) damage.reset();
    if (frame->is_damaged || frame->is_lost) damage = frame->number;
    if (offset(*frame, position) < 0) continue;
    if (!position.seconds && frame->number != position.number) break;
    if (frame->image().empty()) origin_.refuse("the reference is unusable; choose another frame");
    if (damage) listeners_.fault(origin_.message("the reference frame may be damaged"));
    return frame;
  }
  origin_.refuse("there is no such frame as --reference names; choose one that exists");
}

SharedFrame Pairing::next_in_range() {
  while (!is_over_) {
    SharedFrame frame = read_ahead_.empty() ? source_->next() : read_ahead_.front();
    if (!read_ahead_.empty()) read_ahead_.pop_front();
    if (!frame) {
      if (source_->is_cut_short() && last_read_ >= 0) {
        listeners_.fault(origin_.message("the file is damaged or cut short, and ends with frame " +
                                         std::to_string(last_read_)));
      }
      break;
    }
    last_read_ = frame->number;
    if (frame->is_key) damage_.reset();
    if (frame->is_damaged || frame->is_lost) damage_ = damage_.value_or(frame->number);
    const double past_end = choice_.to ? offset(*frame, *choice_.to) : -1;
    is_over_ = past_end >= 0;
    if (past_end <= 0 && (!choice_.from || offset(*frame, *choice_.from) >= 0)) return frame;
  }
  is_over_ = true;
  return nullptr;
}

SharedFrame Pairing::next_used() {
  while (SharedFrame frame = next_in_range()) {
    if ((frame->number - first_) % distance_ != 0) continue;
    // A lost frame is reported when a pair asks for it.
    if (damage_ && !(frame->is_lost && damage_ == frame->number)) {
      listeners_.fault(origin_.message(damage_near(*damage_)));
    }
    damage_.reset();
    report_missing(std::exchange(last_used_, frame->number), frame->number);
    return frame;
  }
  return nullptr;
}

void Pairing::report_missing(int64_t before, int64_t after) const {
  const int64_t first = before + distance_;
  const int64_t last = after - distance_;
  if (first > last) return;
  const std::string which =
      first == last ? "frame " + std::to_string(first) + " is"
                    : "frames " + std::to_string(first) + " to " + std::to_string(last) + " are";
  listeners_.fault(origin_.message(
      which + " missing; to pair the frames that exist, give their folder instead"));
}

std::optional<FramePair> Pairing::next() {
  while (const SharedFrame second = next_used()) {
    if (reference_) {
      if (second->number == reference_number_) continue;
      return FramePair{passed_pairs() - 1, {reference_, second}};
    }
    const int64_t i = second->number - distance_ * job_.step;
    waiting_.push_back(second);
    while (waiting_.front()->number < i) waiting_.pop_front();
    if (waiting_.front()->number != i) continue;
    FramePair pair = {passed_pairs() - 1, {waiting_.front(), second}};
    waiting_.pop_front();
    return pair;
  }
  return std::nullopt;
}

std::optional<int64_t> Pairing::place_of_reference() const {
  const int64_t after_first = reference_number_ - first_;
  if (after_first < 0 || after_first % distance_ != 0) return std::nullopt;
  return after_first / distance_;
}

int64_t Pairing::last_number() const {
  if (!choice_.to) return kFarthest;
  if (!choice_.to->seconds) return choice_.to->number;
  const double number = (*choice_.to->seconds + kTimeTolerance) * source_->frames_per_second();
  return number > 0 && number < INT32_MAX ? static_cast<int64_t>(number) : kFarthest;
}

std::optional<PairNumbers> Pairing::numbers(int64_t index) const {
  int64_t second = index + job_.step;
  if (choice_.reference)
    second = index >= place_of_reference().value_or(index + 1) ? index + 1 : index;
  if (second > (last_number() - first_) / distance_) return std::nullopt;
  return PairNumbers{choice_.reference ? reference_number_ : first_ + index * distance_,
                     first_ + second * distance_};
}

int64_t Pairing::pairs_among(int64_t frames) const {
  const bool has_reference = place_of_reference().value_or(frames) < frames;
  return std::max<int64_t>(frames - (choice_.reference ? int{has_reference} : job_.step), 0);
}

int64_t Pairing::passed_pairs() const {
  return pairs_among((last_used_ - first_) / distance_ + 1);
}

int64_t Pairing::expected_pairs() const {
  const Listing* listing = source_->listing();
  const int64_t all = source_->expected_frames();
  const int64_t last =
      std::min(last_number(), listing != nullptr ? listing->files.back().number : all - 1);
  return pairs_among(std::min(all, (last - first_) / distance_ + 1));
}

void Pairing::release_frames() {
  read_ahead_.clear();
  waiting_.clear();
  reference_.reset();
}

}  // namespace geoflow
