#pragma once

/// The damage that FFmpeg flags nowhere but in its log. The log is taken at its source, so no
/// setting of its level hides anything.

#include "geoflow/formats/helper/video/ffmpeg.h"

namespace geoflow {

struct Complaints {
  bool of_container = false;
  bool of_picture = false;
  bool of_missing_reference = false;
};

/// Hears only these two from now on. Either may be null.
void listen_to(const AVFormatContext* demuxer, const AVCodecContext* decoder);

/// Those since the last call.
Complaints take_complaints();

}  // namespace geoflow
