#pragma once

/// FFmpeg's libraries, from release 5.1 on. The helper serves one video and ends, so it frees only
/// what it allocates for each frame.

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/avstring.h>
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

#include <string>

#include "geoflow/formats/helper/video/caller.h"

namespace geoflow {

template <class Thing>
Thing* allocated(Thing* thing) {
  if (thing == nullptr) give_up(HelperStatus::out_of_memory);
  return thing;
}

/// Passes on the result of a call, unless that ran out of memory.
inline int with_memory(int result) {
  if (result == AVERROR(ENOMEM)) give_up(HelperStatus::out_of_memory);
  return result;
}

inline std::string reason_for(int result) {
  char text[AV_ERROR_MAX_STRING_SIZE];
  return av_make_error_string(text, sizeof text, result);
}

#ifdef AV_FRAME_FLAG_KEY
inline bool is_key(const AVFrame& frame) {
  return (frame.flags & AV_FRAME_FLAG_KEY) != 0;
}
inline bool is_interlaced(const AVFrame& frame) {
  return (frame.flags & AV_FRAME_FLAG_INTERLACED) != 0;
}
#else
inline bool is_key(const AVFrame& frame) {
  return frame.key_frame != 0;
}
inline bool is_interlaced(const AVFrame& frame) {
  return frame.interlaced_frame != 0;
}
#endif

/// Null if the stream has none.
inline const uint8_t* display_matrix_of(const AVStream& stream) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100)
  const AVPacketSideData* found =
      av_packet_side_data_get(stream.codecpar->coded_side_data, stream.codecpar->nb_coded_side_data,
                              AV_PKT_DATA_DISPLAYMATRIX);
  return found != nullptr ? found->data : nullptr;
#else
  return av_stream_get_side_data(&stream, AV_PKT_DATA_DISPLAYMATRIX, nullptr);
#endif
}

}  // namespace geoflow
