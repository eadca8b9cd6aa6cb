#pragma once

/// Where a video's frames come from: a video file or stream, a stack, a folder or a pattern.

#include <memory>
#include <string>

#include "app/video/frame.h"
#include "app/video/listing.h"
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

  /// The frames in order, and then null. The numbers of missing ones are left out.
  virtual SharedFrame next() = 0;
  /// After the end: whether frames may be lacking there.
  virtual bool is_cut_short() const { return false; }

  /// Perhaps an estimate, or 0 if it is not known.
  virtual int64_t expected_frames() const = 0;
  /// 0 if it is not known.
  virtual double frames_per_second() const { return 0; }
  /// Null unless each frame has a file of its own.
  virtual const Listing* listing() const { return nullptr; }
};

/// The path of a source's name: "-" is standard input.
std::string path_of_source(const std::string& name);

/// Throws Error if `name` is no source. `listeners` must outlive the source and its frames.
std::unique_ptr<FrameSource> open_frames(const std::string& name, Orientation orientation,
                                         const Listeners& listeners);

}  // namespace geoflow
