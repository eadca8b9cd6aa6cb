#pragma once

#include <string>

#include "geoflow/formats/array/array.h"
#include "geoflow/formats/input_file.h"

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
  /// The array's shape, or none if it must be read whole.
  std::vector<int64_t> take_header();
  Array next_slice();

  InputFile& file_;
  int64_t frames_ = 0;
  int64_t next_ = 0;
  std::vector<int64_t> frame_shape_;
  Array whole_;
  /// Else a .npy file of one frame: the header, with a first axis of 1, and room for the numbers.
  std::string slice_;
  size_t number_bytes_ = 0;
};

}  // namespace geoflow
