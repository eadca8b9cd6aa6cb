#include "geoflow/formats/helper/video/complaints.h"

#include <string_view>
#include <utility>

namespace geoflow {
namespace {

/// FFmpeg's log is global too.
struct {
  const AVFormatContext* demuxer = nullptr;
  const AVCodecContext* decoder = nullptr;
  Complaints heard;
} listener;

void hear(void* speaker, int level, const char* format, va_list /*values*/) {
  if (speaker == nullptr) return;
  const bool is_error = level <= AV_LOG_ERROR;
  if (speaker == listener.demuxer && is_error) listener.heard.of_container = true;
  if (speaker != listener.decoder) return;
  const std::string_view text = format;
  // H.264 and HEVC make up a reference that is missing, and flag no frame.
  if (text.starts_with("Frame num gap") || text.starts_with("Could not find ref")) {
    listener.heard.of_missing_reference = true;
    return;
  }
  // H.264 flags the damage to its pictures, and logs errors about sound streams that were cut.
  const bool is_about_metadata = text.find("APP") != text.npos || text.find("SEI") != text.npos;
  if (is_error && !is_about_metadata && listener.decoder->codec_id != AV_CODEC_ID_H264) {
    listener.heard.of_picture = true;
  }
}

}  // namespace

void listen_to(const AVFormatContext* demuxer, const AVCodecContext* decoder) {
  listener.demuxer = demuxer;
  listener.decoder = decoder;
  av_log_set_callback(hear);
}

Complaints take_complaints() {
  return std::exchange(listener.heard, {});
}

}  // namespace geoflow
