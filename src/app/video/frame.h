#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "geoflow/frame/pyramid.h"

namespace geoflow {

/// One frame of a video, which its two pairs share. Whichever needs it first decodes it and builds
/// its features. Safe from any thread.
class VideoFrame {
 public:
  /// decode() gives the image in its own depth or, having reported why, an empty one.
  VideoFrame(int64_t number, std::string name, std::function<cv::Mat()> decode)
      : number_(number), name_(std::move(name)), decode_(std::move(decode)) {}

  int64_t number() const { return number_; }
  const std::string& name() const { return name_; }

  /// Empty if the frame is damaged.
  cv::Mat image();

  /// The features of `levels`, the image at 8 bits. A deep frame's levels depend on its partner, so
  /// this is null if they are not those of the first call. `arena` must outlive the frame.
  const Pyramid* features(const cv::Mat& levels, Arena& arena, int threads, bool fast);

 private:
  const int64_t number_;
  const std::string name_;
  std::mutex mutex_;
  std::function<cv::Mat()> decode_;  ///< Empty once it was called.
  cv::Mat image_;
  cv::Mat levels_;
  std::optional<Pyramid> features_;
};

}  // namespace geoflow
