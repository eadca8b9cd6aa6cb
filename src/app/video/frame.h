#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "geoflow/frame/prepared_frame.h"

namespace geoflow {

/// What is known of a frame without its image.
struct FrameFacts {
  int64_t number = 0;
  std::string name;       ///< For messages.
  std::string path = {};  ///< Of a frame that has a file of its own.
  double seconds = NAN;   ///< Since the first frame, if there are time stamps.
  int64_t gaps = 0;       ///< In the time stamps, up to here.
  bool is_key = true;     ///< Earlier damage does not reach it.
  bool is_damaged = false;
  bool is_lost = false;
  double pixel_aspect = 1;
};

/// One frame of a video, which its pairs share. Whichever needs it first decodes it and prepares
/// it. Safe from any thread.
class VideoFrame : public FrameFacts {
 public:
  /// decode() gives the image in its own depth or, having reported why, an empty one.
  VideoFrame(FrameFacts facts, std::function<cv::Mat()> decode)
      : FrameFacts(std::move(facts)), decode_(std::move(decode)) {}

  /// Empty if the frame is damaged.
  cv::Mat image();

  /// Of its file or else its image; empty if that cannot be read.
  std::string checksum();

  /// The prepared frame of `narrowed`, the image at 8 bits, for this many `pairs`. Those of a deep
  /// frame depend on its partner, so this is null if they are not those of the first call.
  PreparedFrame* prepared(const cv::Mat& narrowed, int pairs);

 private:
  std::mutex mutex_;
  std::function<cv::Mat()> decode_;  ///< Empty once it was called.
  cv::Mat image_;
  std::optional<PreparedFrame> prepared_;
  std::mutex checksum_mutex_;
  std::string checksum_;
};

using SharedFrame = std::shared_ptr<VideoFrame>;

}  // namespace geoflow
