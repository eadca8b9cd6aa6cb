#pragma once

/// PNG's container: a signature, then chunks with a length, a type and a checksum.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "geoflow/formats/input_file.h"

namespace geoflow {

constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1A\n";

/// The bits of the header's colour type.
constexpr int kPngPalette = 1;
constexpr int kPngColour = 2;
constexpr int kPngAlpha = 4;

uint32_t from_big_endian(std::string_view bytes);
std::string to_big_endian(uint32_t number);

/// One chunk of a file that is being read. Read it or skip it, once.
class PngChunk {
 public:
  explicit PngChunk(InputFile& file);

  const std::string& type() const { return type_; }
  uint32_t length() const { return length_; }
  /// Whether the image cannot be decoded without understanding this chunk.
  bool is_critical() const { return (type_[0] & 0x20) == 0; }

  /// The two halves of read(), into memory of the caller's. check() refuses a wrong checksum.
  void read_data(void* to) { file_.read_exactly(to, length_); }
  void check(const void* data);
  std::string read(uint32_t longest);
  /// Nothing if the chunk is longer, or if its checksum is wrong.
  std::optional<std::string> read_if_sound(uint32_t longest);
  void skip();

 private:
  bool has_checksum_of(const void* data);

  InputFile& file_;
  std::string type_;
  uint32_t length_;
};

void append_png_chunk(std::string& png, std::string_view type, std::string_view data);

}  // namespace geoflow
