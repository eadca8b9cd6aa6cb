#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "geoflow/frame/prepared_frame.h"

namespace geoflow {

/// One frame of a video, which its two pairs share. Whichever needs it first decodes it and
/// prepares it. Safe from any thread.
class VideoFrame {
 public:
  /// decode() gives the image in its own depth or, having reported why, an empty one.
  VideoFrame(int64_t number, std::string name, std::function<cv::Mat()> decode)
      : number_(number), name_(std::move(name)), decode_(std::move(decode)) {}

  int64_t number() const { return number_; }
  const std::string& name() const { return name_; }

  /// Empty if the frame is damaged.
  cv::Mat image();

  /// The prepared frame of `narrowed`, the image at 8 bits. Those of a deep frame depend on its
  /// partner, so this is null if they are not those of the first call.
  PreparedFrame* prepared(const cv::Mat& narrowed);

 private:
  const int64_t number_;
  const std::string name_;
  std::mutex mutex_;
  std::function<cv::Mat()> decode_;  ///< Empty once it was called.
  cv::Mat image_;
  std::optional<PreparedFrame> prepared_;
};

}  // namespace geoflow
