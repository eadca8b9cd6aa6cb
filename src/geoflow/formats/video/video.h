#pragma once

/// Video files, through OpenCV in the helper program geoflow-video.

#include <string>

#include "geoflow/formats/helper/helper.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

/// Whether the name ends as that of a video that VideoWriter can make.
bool is_named_as_video(const std::string& path);

class VideoReader {
 public:
  /// Throws Error unless the path is a file that OpenCV can open.
  explicit VideoReader(const std::string& path);

  /// What the file says of itself, or 0. The count may be an estimate.
  int64_t claimed_frames() const { return claimed_frames_; }
  double frames_per_second() const { return frames_per_second_; }

  struct Frame {
    cv::Mat image;        ///< CV_8UC3, or empty if this frame is lost or the video has ended.
    bool is_end = false;  ///< This is no frame, and none follows.
    bool near_damage = false;
  };

  /// Not to be called after the end.
  Frame next();

 private:
  Origin origin_;
  Helper helper_;
  int64_t claimed_frames_ = 0;
  double frames_per_second_ = 0;
};

/// As an OutputFile, the video appears whole at commit(), or not at all.
class VideoWriter {
 public:
  /// Checks the place and the helper, so construct this before the work.
  VideoWriter(const std::string& path, double frames_per_second);

  /// All pictures are CV_8UC3 of one size. An odd side gains a pixel.
  void add(const cv::Mat& picture);
  void commit();

 private:
  [[noreturn]] void fail() const;

  OutputFile file_;
  Helper helper_;
};

}  // namespace geoflow
