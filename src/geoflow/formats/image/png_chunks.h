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

/// One chunk of a file that is being read. Call exactly one of the functions that read or skip.
class PngChunk {
 public:
  explicit PngChunk(InputFile& file);

  const std::string& type() const { return type_; }
  uint32_t length() const { return length_; }
  /// Whether the image cannot be decoded without understanding this chunk.
  bool is_critical() const { return (type_[0] & 0x20) == 0; }

  /// These two refuse the file if the checksum is wrong.
  void read_into(void* to);
  std::string read(uint32_t longest);
  /// Nothing if the chunk is longer, or if its checksum is wrong.
  std::optional<std::string> read_if_sound(uint32_t longest);
  void skip();

 private:
  bool read_and_check(void* to);

  InputFile& file_;
  std::string type_;
  uint32_t length_;
};

void append_png_chunk(std::string& png, std::string_view type, std::string_view data);

}  // namespace geoflow
