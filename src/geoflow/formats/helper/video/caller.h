#pragma once

/// What geoflow-video sends to the program that started it.

#include <cstdlib>
#include <string>

#include "geoflow/core/limits.h"
#include "geoflow/formats/helper/protocol.h"
#include "geoflow/formats/video/note.h"

namespace geoflow {

/// Ends this program if the caller is gone.
inline void send_matrix(const cv::Mat& matrix, HelperStatus status = HelperStatus::done) {
  if (!send_message(kHelperSocket, matrix, status)) std::_Exit(EXIT_SUCCESS);
}

inline void tell(VideoNote note, const std::string& text = {}) {
  text.copy(note.text, sizeof note.text - 1);
  send_matrix(cv::Mat(1, sizeof note, CV_8UC1, &note));
}

inline void warn(const std::string& text) {
  tell({.kind = VideoNote::warning}, text);
}

/// Sends the last note. The caller waits, and the libraries' destructors would only take time.
[[noreturn]] inline void finish(const VideoNote& note, const std::string& text = {}) {
  tell(note, text);
  std::_Exit(EXIT_SUCCESS);
}

[[noreturn]] inline void refuse(const std::string& cause_and_remedy) {
  finish({.kind = VideoNote::refusal}, cause_and_remedy);
}

[[noreturn]] inline void give_up(HelperStatus status) {
  send_matrix(cv::Mat(), status);
  std::_Exit(EXIT_SUCCESS);
}

inline void check_limits(int64_t width, int64_t height) {
  if (width > kMaxSide || height > kMaxSide || width * height > kMaxPixels) {
    give_up(HelperStatus::too_large);
  }
}

}  // namespace geoflow
