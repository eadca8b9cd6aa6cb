#pragma once

#include <array>

#include "geoflow/formats/helper/video/ffmpeg.h"

namespace geoflow {

/// The linear part of a display matrix: (x, y) is shown at (a x + c y, b x + d y).
struct DisplayMatrix {
  double a = 1, b = 0, c = 0, d = 1;
};

/// Makes of decoded frames the images that a player shows: in their colours, turned by the display
/// matrix, and at the size of the first. They are grey, BGR or BGRA, of 8 or 16 bits.
class Display {
 public:
  explicit Display(const AVStream& stream) : stream_(stream) {}

  /// The image holds until the next call. `number` is for warnings.
  cv::Mat show(const AVFrame& frame, int64_t number);

  /// Whether the last image's rows were the frame's columns.
  bool is_transposed() const { return is_transposed_; }

 private:
  cv::Mat converted(const AVFrame& frame, cv::Size size);
  void warn_once(bool& has_warned, const std::string& text);

  const AVStream& stream_;
  DisplayMatrix matrix_;
  cv::Size size_;
  bool is_transposed_ = false;
  SwsContext* scaler_ = nullptr;
  std::array<int, 7> scaler_settings_ = {};
  cv::Mat padded_, transposed_, shown_;
  struct {
    bool size = false, angle = false, fields = false;
  } warned_of_;
};

}  // namespace geoflow
