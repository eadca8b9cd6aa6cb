#pragma once

/// Where a video's frames come from: a file, a folder or a numbered pattern.

#include <memory>
#include <string>

#include "app/video/frame.h"
#include "geoflow/formats/image/image.h"

namespace geoflow {

/// Who hears of trouble that does not end the job. Both may be called from any thread.
struct Listeners {
  Warn warn;
  Warn fault;  ///< A frame is damaged or missing.
};

class FrameSource {
 public:
  virtual ~FrameSource() = default;

  /// The frames in order, and then null. Missing ones are reported and left out.
  virtual std::shared_ptr<VideoFrame> next() = 0;

  virtual int64_t first_number() const { return 0; }
  /// By how much the numbers of neighbours differ.
  virtual int stride() const { return 1; }
  /// Perhaps an estimate, or 0 if it is not known.
  virtual int64_t expected_frames() const = 0;
  /// 0 if it is not known.
  virtual double frames_per_second() const { return 0; }
  /// Whether a file written there would replace an input, or be taken for a frame the next time.
  virtual bool claims(const std::string& path) const = 0;
};

/// Throws Error if `name` is none of the three. `listeners` must outlive the source and its frames.
std::unique_ptr<FrameSource> open_frames(const std::string& name, Orientation orientation,
                                         const Listeners& listeners);

}  // namespace geoflow
