#pragma once

#include "geoflow/formats/array/npy.h"

namespace geoflow {

/// The frames of a NumPy array whose first axis is time. A .npy file in C order is read a frame at
/// a time, and so may have any length. Others are read whole.
class ArrayStack {
 public:
  /// Refuses an array of another shape. `file` is no pipe, and must outlive this.
  explicit ArrayStack(InputFile& file);

  int64_t frames() const { return frames_; }

  /// Grey, BGR or BGRA. Empty at the end, which comes early if the file is cut short.
  cv::Mat next();

 private:
  Array next_slice();

  InputFile& file_;
  int64_t frames_ = 0;
  int64_t next_ = 0;
  NpyHeader slice_;  ///< With the shape of one frame.
  Array whole_;      ///< Empty if the frames are read in turn.
};

}  // namespace geoflow
