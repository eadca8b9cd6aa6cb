#pragma once

/// The one file that FFmpeg may touch: this program's standard input, which the caller opened.

#include "geoflow/formats/helper/video/ffmpeg.h"

namespace geoflow {

/// A failure of the system's calls ends the program, with a note of its cause.
AVIOContext* open_for_reading();
AVIOContext* open_for_writing();

}  // namespace geoflow
