#include "app/resume/contents.h"

#include <array>
#include <filesystem>

#include "app/files.h"
#include "geoflow/formats/array/flo.h"
#include "geoflow/formats/checksum.h"
#include "geoflow/inputs/maps.h"

namespace geoflow {
namespace {

/// Returns ask(file), or `otherwise` if the path is no file or is refused.
template <class Answer, class Ask>
Answer ask_file(const std::string& path, Answer otherwise, const Ask& ask, const Warn& warn = {}) {
  if (is_stream(path)) return otherwise;
  try {
    InputFile file(path, warn);
    return ask(file);
  } catch (const Error&) {
    return otherwise;
  }
}

}  // namespace

std::string checksum_of_file(const std::string& path) {
  return ask_file(path, std::string(), [](InputFile& file) {
    Checksum checksum;
    std::array<char, size_t{1} << 16> piece;
    while (const size_t count = file.read(piece.data(), piece.size())) {
      checksum.add({piece.data(), count});
    }
    return checksum.text();
  });
}

std::string checksum_of_image(const cv::Mat& image) {
  if (image.empty()) return {};
  Checksum checksum;
  checksum.add(std::to_string(image.cols) + ' ' + std::to_string(image.type()) + ' ');
  for (int y = 0; y < image.rows; ++y) {
    checksum.add({image.ptr<char>(y), image.cols * image.elemSize()});
  }
  return checksum.text();
}

bool holds_whole_flo(const std::string& path) {
  return ask_file(path, false, [](InputFile& file) {
    const std::optional<uint64_t> bytes = file.remaining();
    struct {
      float tag;
      int32_t width;
      int32_t height;
    } header = {};
    if (!is_flo(file)) return false;
    file.read_exactly(&header, sizeof(header));
    return bytes == flo_bytes(file.checked_size(header.width, header.height));
  });
}

bool holds_whole_map(const std::string& path) {
  if (holds_whole_flo(path)) return true;
  bool has_doubts = false;  // A file that lacks only its last bytes is read with a warning.
  const auto decodes = [](InputFile& file) {
    return !is_flo(file) && read_map(file, {}, {}).has_value();
  };
  return ask_file(path, false, decodes, [&](const std::string&) { has_doubts = true; }) &&
         !has_doubts;
}

}  // namespace geoflow
