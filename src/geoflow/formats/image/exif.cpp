#include "geoflow/formats/image/exif.h"

#include <cstring>

#include "geoflow/formats/raster.h"

namespace geoflow {
namespace {

constexpr std::string_view kExifMark("Exif\0\0", 6);
constexpr uint64_t kBigTiffVersion = 43;
constexpr uint64_t kOrientationTag = 274;
constexpr uint64_t kLongType = 4;

struct Turn {
  const char* description;
  bool transposes;
  bool reverses_x;  ///< Of the stored image.
  bool reverses_y;
};

constexpr Turn kTurns[] = {{"leave as it is", false, false, false},
                           {"mirror left to right", false, true, false},
                           {"turn by 180 degrees", false, true, true},
                           {"mirror top to bottom", false, false, true},
                           {"transpose", true, false, false},
                           {"turn by 90 degrees clockwise", true, false, true},
                           {"transpose and turn by 180 degrees", true, true, true},
                           {"turn by 90 degrees anticlockwise", true, true, false}};

}  // namespace

OrientationTag find_orientation(std::string_view tiff) {
  const size_t skipped = tiff.starts_with(kExifMark) ? kExifMark.size() : 0;
  tiff.remove_prefix(skipped);
  const bool big = tiff.starts_with("MM");
  if (!big && !tiff.starts_with("II")) return {};
  const auto number = [&](uint64_t start, size_t bytes) {
    const bool inside = start <= tiff.size() && bytes <= tiff.size() - start;
    return inside ? to_unsigned(tiff.substr(start, bytes),
                                big ? std::endian::big : std::endian::little)
                  : 0;
  };
  // A directory is a count, then entries of a tag, a type, a count and a value.
  const size_t word = number(2, 2) == kBigTiffVersion ? 8 : 4;
  const size_t count_bytes = word == 8 ? 8 : 2;
  const uint64_t directory = number(word, word);
  uint64_t entry = directory + count_bytes;
  for (uint64_t left = number(directory, count_bytes); left > 0 && entry < tiff.size();
       --left, entry += 4 + 2 * word) {
    if (number(entry, 2) != kOrientationTag) continue;
    const size_t bytes = number(entry + 2, 2) == kLongType ? 4 : 2;
    const uint64_t start = entry + 4 + word;
    const uint64_t value = number(start, bytes);
    if (value < 1 || value > std::size(kTurns)) break;
    return {static_cast<int>(value), skipped + start + (big ? bytes - 1 : 0)};
  }
  return {};
}

std::string describe_orientation(int value) {
  return kTurns[value - 1].description;
}

cv::Mat turn_upright(const cv::Mat& image, int value) {
  const Turn& turn = kTurns[value - 1];
  cv::Mat upright =
      large_mat(turn.transposes ? cv::Size(image.rows, image.cols) : image.size(), image.type());
  const size_t bytes = image.elemSize();
  for (int y = 0; y < upright.rows; ++y) {
    for (int x = 0; x < upright.cols; ++x) {
      const cv::Point from = turn.transposes ? cv::Point(y, x) : cv::Point(x, y);
      std::memcpy(upright.ptr(y, x),
                  image.ptr(turn.reverses_y ? image.rows - 1 - from.y : from.y,
                            turn.reverses_x ? image.cols - 1 - from.x : from.x),
                  bytes);
    }
  }
  return upright;
}

}  // namespace geoflow
