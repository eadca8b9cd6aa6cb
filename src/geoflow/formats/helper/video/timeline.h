#pragma once

#include <deque>

#include "geoflow/formats/video/note.h"

namespace geoflow {

/// Turns time stamps, which may be absent or jump back, into a time that rises from 0.
class Timeline {
 public:
  /// The rate may be 0 if it is not known.
  explicit Timeline(double frames_per_second);

  /// Sets the time of the next frame's note. `stamp` is in seconds, or NaN.
  void place(double stamp, VideoNote& note);

 private:
  double usual_interval() const;

  std::deque<double> intervals_;  ///< The last few.
  double stamp_ = NAN;
  double seconds_ = NAN;
};

}  // namespace geoflow
