#include "app/resume/contents.h"

#include <algorithm>
#include <array>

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

/// Whether it is a TIFF, as OpenCV writes them, that ends inside its directory. That is read in
/// silence if only the link to the next page is cut.
bool lacks_end_of_directory(InputFile& file) {
  constexpr size_t kCountBytes = 2, kEntryBytes = 12, kLinkBytes = 4;
  if (!file.starts_with({"II*\0", 4})) return false;
  const std::string_view bytes = file.peek(file.remaining().value_or(0));
  const auto number = [&](size_t start, size_t length) {
    return to_unsigned(bytes.substr(std::min(start, bytes.size()), length), std::endian::little);
  };
  const size_t directory = number(kLinkBytes, kLinkBytes);
  return directory + kCountBytes + kEntryBytes * number(directory, kCountBytes) + kLinkBytes >
         bytes.size();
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
    return !is_flo(file) && !lacks_end_of_directory(file) && read_map(file, {}, {}).has_value();
  };
  return ask_file(path, false, decodes, [&](const std::string&) { has_doubts = true; }) &&
         !has_doubts;
}

}  // namespace geoflow
