#pragma once

/// What geoflow-video can do with the file on its standard input. Each returns its last note.

#include <string>

#include "geoflow/formats/video/note.h"

namespace geoflow {

VideoNote decode_video();
VideoNote decode_tiff_pages();

/// Takes BGR pictures of one size from the caller, up to an empty one. The extension, in lower
/// case, chooses the format.
VideoNote encode_video(const std::string& extension, double frames_per_second, double pixel_aspect);

}  // namespace geoflow
