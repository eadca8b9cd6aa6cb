#pragma once

/// Video files and the pages of a TIFF, through the helper program geoflow-video.

#include <cstdio>
#include <memory>
#include <string>

#include "geoflow/formats/helper/helper.h"
#include "geoflow/formats/output_file.h"
#include "geoflow/formats/video/note.h"

namespace geoflow {

/// Whether the name ends as that of a video that VideoWriter can make.
bool is_named_as_video(const std::string& path);

class VideoReader {
 public:
  /// `path` is a file, a pipe or /dev/stdin. Refuses, in the name of `origin`, what is no video.
  VideoReader(const std::string& path, const Origin& origin);

  /// What the file says of itself, or 0.
  int64_t expected_frames() const { return opened_.expected_frames; }
  double frames_per_second() const { return opened_.frames_per_second; }

  struct Frame {
    VideoNote note;  ///< Of the kind `frame`, `lost` or `end`.
    cv::Mat image;   ///< Grey, BGR or BGRA, in the file's own depth.
  };

  /// Not to be called after the end.
  Frame next();

 private:
  Origin origin_;
  std::unique_ptr<Helper> helper_;
  VideoNote opened_;
};

/// As an OutputFile, the video appears whole at commit(), or not at all.
class VideoWriter {
 public:
  /// Checks the place and the helper, so construct this before the work. `pixel_aspect` is a
  /// pixel's width over its height.
  VideoWriter(const std::string& path, double frames_per_second, double pixel_aspect);

  /// All pictures are CV_8UC3 of one size. An odd side gains a pixel.
  void add(const cv::Mat& picture);
  void commit();

 private:
  void await_end() const;

  OutputFile file_;
  /// A muxer seeks, which an OutputFile cannot. So it writes here, in a file without a name.
  std::unique_ptr<FILE, int (*)(FILE*)> scratch_;
  Helper helper_;
};

}  // namespace geoflow
