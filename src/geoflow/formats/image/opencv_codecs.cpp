#include "geoflow/formats/image/opencv_codecs.h"

#include <algorithm>
#include <string>

#include "geoflow/core/limits.h"
#include "geoflow/formats/helper/helper.h"
#include "geoflow/formats/image/exif.h"
#include "geoflow/formats/image/netpbm.h"
#include "geoflow/formats/message.h"

namespace geoflow {
namespace {

using namespace std::string_view_literals;

constexpr const char* kProgram = "geoflow-codecs";

struct Signature {
  const char* format;
  std::string_view start;  ///< '_' stands for any byte.
};

constexpr Signature kSignatures[] = {{"TIFF", "II*\0"sv},
                                     {"TIFF", "MM\0*"sv},
                                     {"TIFF", "II+\0\x08\0"sv},
                                     {"TIFF", "MM\0+\0\x08"sv},
                                     {"BMP", "BM____________\x0C\0\0\0"sv},
                                     {"BMP", "BM_____________\0\0\0________\1\0"sv},
                                     {"WebP", "RIFF____WEBP"},
                                     {"EXR", "v/1\1"},
                                     {"JPEG 2000", "\0\0\0\x0CjP  "sv},
                                     {"JPEG 2000", "\xFF\x4F\xFF\x51"},
                                     {"Radiance", "#?RADIANCE"},
                                     {"Radiance", "#?RGBE"},
                                     {"Sun raster", "\x59\xA6\x6A\x95"}};

/// The format's name, or null.
const char* format_of(InputFile& file) {
  for (const auto& [format, start] : kSignatures) {
    const auto fits = [](char wanted, char found) { return wanted == '_' || wanted == found; };
    if (std::ranges::equal(start, file.peek(start.size()).substr(0, start.size()), fits)) {
      return format;
    }
  }
  return has_netpbm_magic(file, "14") ? "Netpbm" : nullptr;
}

/// The Exif chunk of a WebP file, if it has one.
std::string_view exif_of_webp(std::string_view riff) {
  constexpr size_t kFileHeaderBytes = 12;
  constexpr size_t kChunkHeaderBytes = 8;
  for (size_t at = kFileHeaderBytes; at + kChunkHeaderBytes <= riff.size();) {
    const size_t length = to_unsigned(riff.substr(at + 4, 4), std::endian::little);
    if (riff.substr(at, 4) == "EXIF") return riff.substr(at + kChunkHeaderBytes, length);
    at += kChunkHeaderBytes + length + length % 2;
  }
  return {};
}

/// Returns the orientation, and takes it out of a TIFF, to which OpenCV would apply it.
int take_orientation(std::string& bytes) {
  if (bytes.starts_with("RIFF")) return find_orientation(exif_of_webp(bytes)).value;
  const OrientationTag tag = find_orientation(bytes);
  if (tag.value != 1) bytes[tag.position] = 1;
  return tag.value;
}

/// OpenCV reads these as it loads, and checks the limits before it allocates.
std::vector<std::string> settings() {
  const auto limit = [](std::string name, int64_t most) { return name += std::to_string(most); };
  return {limit("OPENCV_IO_MAX_IMAGE_PIXELS=", kMaxPixels),
          limit("OPENCV_IO_MAX_IMAGE_WIDTH=", kMaxSide),
          limit("OPENCV_IO_MAX_IMAGE_HEIGHT=", kMaxSide), "OPENCV_IO_ENABLE_OPENEXR=1"};
}

}  // namespace

bool is_opencv_image(InputFile& file) {
  return format_of(file) != nullptr;
}

bool has_opencv_codecs() {
  return !find_helper(kProgram).empty();
}

cv::Mat decode_with_opencv(InputFile& file, int* orientation) {
  const std::string format = format_of(file);
  std::string bytes = file.read_all(INT32_MAX);
  Helper helper(kProgram, {"decode"}, settings(), Origin(file.message(format)));
  *orientation = take_orientation(bytes);
  helper.send(cv::Mat(1, static_cast<int>(bytes.size()), CV_8UC1, bytes.data()));
  const HelperReply reply = helper.receive();
  if (reply.status == HelperStatus::too_large) {
    file.refuse_as_too_large(
        "the " + format + " image",
        reply.matrix.empty() ? SizeLimit::unknown : static_cast<SizeLimit>(*reply.matrix.data));
  }
  if (reply.matrix.empty() || reply.matrix.channels() > 4) {
    file.refuse("cannot decode the " + format +
                " file, which is truncated, damaged or of a rare kind; write it again, or as PNG");
  }
  return reply.matrix;
}

cv::Mat encode_with_opencv(const cv::Mat& image, std::string_view extension, const Origin& origin) {
  Helper helper(kProgram, {"encode", std::string(extension)}, settings(), origin);
  helper.send(image);
  cv::Mat bytes = helper.receive().matrix;
  if (bytes.empty()) {
    origin.refuse("OpenCV cannot write this " + to_text(image.size()) + " image as " +
                  std::string(extension) + "; write .png or .npy");
  }
  return bytes;
}

}  // namespace geoflow
