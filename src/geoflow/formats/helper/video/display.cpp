#include "geoflow/formats/helper/video/display.h"

#include <cstring>
#include <opencv2/core.hpp>
#include <utility>

namespace geoflow {
namespace {

/// libswscale writes whole vectors, or leaves the end of a row undone.
constexpr int kRowAlignment = 64;

/// The container's, or else the frame's own. A codec need not repeat the `last` in every frame.
DisplayMatrix matrix_for(const AVFrame& frame, const AVStream& stream, const DisplayMatrix& last) {
  const AVFrameSideData* own = av_frame_get_side_data(&frame, AV_FRAME_DATA_DISPLAYMATRIX);
  const uint8_t* bytes = display_matrix_of(stream);
  if (bytes == nullptr && own != nullptr) bytes = own->data;
  if (bytes == nullptr) return last;
  std::array<int32_t, 9> entries;
  std::memcpy(entries.data(), bytes, sizeof entries);
  const auto at = [&](int index) { return static_cast<double>(entries[index]); };
  return {at(0), at(1), at(3), at(4)};
}

/// The layout that loses nothing of a decoded one, and OpenCV's type for it.
std::pair<AVPixelFormat, int> layout_for(const AVPixFmtDescriptor& decoded) {
  const bool is_deep = decoded.comp[0].depth > 8;
  if ((decoded.flags & AV_PIX_FMT_FLAG_ALPHA) != 0) {
    return is_deep ? std::pair(AV_PIX_FMT_BGRA64, CV_16UC4) : std::pair(AV_PIX_FMT_BGRA, CV_8UC4);
  }
  if (decoded.nb_components > 1) {
    return is_deep ? std::pair(AV_PIX_FMT_BGR48, CV_16UC3) : std::pair(AV_PIX_FMT_BGR24, CV_8UC3);
  }
  if ((decoded.flags & AV_PIX_FMT_FLAG_FLOAT) != 0) return {AV_PIX_FMT_GRAYF32, CV_32FC1};
  return is_deep ? std::pair(AV_PIX_FMT_GRAY16, CV_16UC1) : std::pair(AV_PIX_FMT_GRAY8, CV_8UC1);
}

void apply_colour_tags(const AVFrame& frame, SwsContext* scaler) {
  int *from = nullptr, *to = nullptr;
  int is_full = 0, to_full = 0, brightness = 0, contrast = 0, saturation = 0;
  if (sws_getColorspaceDetails(scaler, &from, &is_full, &to, &to_full, &brightness, &contrast,
                               &saturation) < 0) {
    return;
  }
  if (frame.color_range == AVCOL_RANGE_JPEG) is_full = 1;
  sws_setColorspaceDetails(scaler, sws_getCoefficients(frame.colorspace), is_full, to, to_full,
                           brightness, contrast, saturation);
}

std::string size_text(cv::Size size) {
  return std::to_string(size.width) + " x " + std::to_string(size.height);
}

}  // namespace

cv::Mat Display::show(const AVFrame& frame, int64_t number) {
  check_limits(frame.width, frame.height);
  const auto [a, b, c, d] = matrix_ = matrix_for(frame, stream_, matrix_);
  is_transposed_ = std::abs(b) > std::abs(a);
  const auto turned = [&](cv::Size size) {
    return is_transposed_ ? cv::Size(size.height, size.width) : size;
  };
  const cv::Size own_size = turned({frame.width, frame.height});
  if (size_.empty()) size_ = own_size;
  if (own_size != size_) {
    warn_once(warned_of_.size, "the size changes to " + size_text(own_size) + " at frame " +
                                   std::to_string(number) + "; all frames are scaled to " +
                                   size_text(size_));
  }
  constexpr double kTangentOfADegree = 0.0175;
  if (std::min(std::abs(a), std::abs(b)) > kTangentOfADegree * std::max(std::abs(a), std::abs(b))) {
    warn_once(warned_of_.angle, "its rotation is rounded to a multiple of 90 degrees");
  }
  if (is_interlaced(frame) || stream_.codecpar->field_order > AV_FIELD_PROGRESSIVE) {
    warn_once(warned_of_.fields,
              "the video is interlaced, so a frame mixes two moments; deinterlace it with: ffmpeg "
              "-i VIDEO -vf yadif -f yuv4mpegpipe - | geoflow video - ...");
  }

  cv::Mat image = converted(frame, turned(size_));
  if (is_transposed_) {
    cv::transpose(image, transposed_);
    image = transposed_;
  }
  const bool mirrors_x = (is_transposed_ ? c : a) < 0;
  const bool mirrors_y = (is_transposed_ ? b : d) < 0;
  if (mirrors_x || mirrors_y) {
    cv::flip(image, shown_, mirrors_x && mirrors_y ? -1 : static_cast<int>(mirrors_x));
    return shown_;
  }
  if (image.isContinuous()) return image;
  image.copyTo(shown_);  // Cheaper than to send it row by row.
  return shown_;
}

cv::Mat Display::converted(const AVFrame& frame, cv::Size size) {
  const auto decoded = static_cast<AVPixelFormat>(frame.format);
  const auto [layout, type] = layout_for(*av_pix_fmt_desc_get(decoded));
  const std::array<int, 7> settings = {frame.width, frame.height,     decoded,          size.width,
                                       size.height, frame.colorspace, frame.color_range};
  if (settings != std::exchange(scaler_settings_, settings)) {
    sws_freeContext(scaler_);
    scaler_ = sws_getContext(frame.width, frame.height, decoded, size.width, size.height, layout,
                             SWS_BICUBIC, nullptr, nullptr, nullptr);
    if (scaler_ == nullptr) {
      refuse(std::string("FFmpeg cannot convert pixels of the format ") +
             av_get_pix_fmt_name(decoded) + "; save the video in another");
    }
    apply_colour_tags(frame, scaler_);
  }
  padded_.create(size.height + 1, static_cast<int>(cv::alignSize(size.width, kRowAlignment)), type);
  uint8_t* const planes[4] = {padded_.data};
  const int strides[4] = {static_cast<int>(padded_.step)};
  sws_scale(scaler_, frame.data, frame.linesize, 0, frame.height, planes, strides);
  return padded_(cv::Rect({}, size));
}

void Display::warn_once(bool& has_warned, const std::string& text) {
  if (!std::exchange(has_warned, true)) warn(text);
}

}  // namespace geoflow
