#pragma once

/// Every image format behind one call to read and one to write.

#include <opencv2/core/mat.hpp>
#include <string_view>

#include "geoflow/formats/image/png.h"
#include "geoflow/formats/image/pnm.h"
#include "geoflow/formats/input_file.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

/// What to do about an Exif orientation. Most matchers ignore it; viewers apply it.
enum class Orientation {
  stored,   ///< Ignore it, with a warning.
  upright,  ///< Apply it.
};

struct Decoding {
  Orientation orientation = Orientation::stored;
  Alpha alpha = Alpha::drop;
  PnmRange range = PnmRange::full_range;
  PngPalette* palette = nullptr;  ///< As for read_png().
};

/// The formats that decode_image() reads, for messages.
constexpr std::string_view kImageFormats = "PNG, JPEG, PPM, PGM, TIFF, BMP, WebP, EXR or JPEG 2000";

/// Whether the file starts like one of those.
bool is_image(InputFile& file);

/// Reads it as grey, BGR or, with Alpha::keep, perhaps BGRA, in the file's own depth.
cv::Mat decode_image(InputFile& file, const Decoding& decoding = {});

/// Whether a warning is the one that Orientation::stored gives.
bool is_orientation_warning(std::string_view message);

/// What a format that can be written holds.
struct ImageFormat {
  bool holds(int depth) const { return (depths >> depth & 1) != 0; }

  std::string_view extension;
  int depths;  ///< Bit CV_8U, and so on.
  bool grey = true;
  bool colour = true;
  bool alpha = false;
};

/// The format that the name asks for, or null if that is none that can be written here.
const ImageFormat* image_format_of(const OutputFile& file);

/// Writes grey, BGR or BGRA in that format, and commits; .npy takes any channels, and gets colour
/// as RGB. Where the format lacks the image's depth, white is 255, 65535 or 1.0. Under any other
/// name it writes PNG. Warns of a name that misleads, and of bits or an alpha that are lost.
void write_image(OutputFile& file, const cv::Mat& image, const Warn& warn = {});

}  // namespace geoflow
