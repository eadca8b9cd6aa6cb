#pragma once

/// Which frames of a source are used, and which of them make a pair.

#include <deque>
#include <optional>

#include "app/video/name_pattern.h"
#include "app/video/source.h"
#include "app/video/video_job.h"

namespace geoflow {

struct FramePair {
  int64_t index = 0;  ///< Pairs that lack a frame count too.
  Both<SharedFrame> frames;

  PairNumbers numbers() const { return {frames[0]->number, frames[1]->number}; }
};

/// It holds only the frames that wait for their second pair and, of a stream, those before the
/// reference. For one caller at a time.
class Pairing {
 public:
  /// Reads up to the first frame that is used. Throws Error if there is none, or no reference.
  Pairing(const VideoJob& job, const Listeners& listeners);

  const FrameSource& source() const { return *source_; }
  double pixel_aspect() const { return pixel_aspect_; }

  /// Nothing at the end. Damage and missing frames are reported on the way.
  std::optional<FramePair> next();

  /// How many lie behind, with those that lack a frame.
  int64_t passed_pairs() const;

  /// Those that a pair will have, if the source lasts. Nothing if it lies past the last frame that
  /// was asked for.
  std::optional<PairNumbers> numbers(int64_t index) const;

  /// Perhaps an estimate, or 0 if it is not known.
  int64_t expected_pairs() const;

  /// Lets go of all frames. Only numbers() may follow.
  void release_frames();

 private:
  SharedFrame find_reference(const FramePosition& position);
  SharedFrame next_in_range();
  SharedFrame next_used();
  void report_missing(int64_t before, int64_t after) const;
  /// Less than, equal to or more than 0, as the frame lies before, at or after the position.
  double offset(const FrameFacts& frame, const FramePosition& position) const;
  /// Of the last frame that was asked for; an estimate if that is a time.
  int64_t last_number() const;
  /// The place of the reference among the frames that are used, if it is one of them.
  std::optional<int64_t> place_of_reference() const;
  /// How many pairs the first so many frames that are used make.
  int64_t pairs_among(int64_t frames) const;

  const VideoJob& job_;
  const FrameChoice& choice_ = job_.frames;
  const Origin origin_;
  const Listeners& listeners_;
  const Listeners only_faults_ = {{}, listeners_.fault};
  const std::unique_ptr<FrameSource> source_;
  const int64_t distance_;  ///< Between the numbers of the frames that are used.

  std::deque<SharedFrame> read_ahead_;
  SharedFrame reference_;
  int64_t reference_number_ = 0;
  std::deque<SharedFrame> waiting_;  ///< Not yet the first frame of a pair.
  std::optional<int64_t> damage_;    ///< The frame of damage that still lasts, and is not reported.
  int64_t first_ = 0;                ///< The number of the first frame that is used.
  int64_t last_used_ = 0;
  int64_t last_read_ = -1;
  double pixel_aspect_ = 1;
  bool is_over_ = false;
};

}  // namespace geoflow
