#include "geoflow/formats/image/png_chunks.h"

#include <libdeflate.h>

#include <algorithm>

#include "geoflow/formats/message.h"

namespace geoflow {
namespace {

constexpr size_t kWordBytes = 4;

uint32_t checksum(std::string_view type, const void* data, size_t length) {
  const uint32_t of_type = libdeflate_crc32(0, type.data(), type.size());
  return length == 0 ? of_type : libdeflate_crc32(of_type, data, length);
}

std::string read_word(InputFile& file) {
  std::string word(kWordBytes, ' ');
  file.peek(kWordBytes);  // One system call then serves the next words too.
  file.read_exactly(word.data(), kWordBytes);
  return word;
}

}  // namespace

uint32_t from_big_endian(std::string_view bytes) {
  return static_cast<uint32_t>(to_unsigned(bytes, std::endian::big));
}

std::string to_big_endian(uint32_t number) {
  return {static_cast<char>(number >> 24), static_cast<char>(number >> 16),
          static_cast<char>(number >> 8), static_cast<char>(number)};
}

PngChunk::PngChunk(InputFile& file) : file_(file), length_(from_big_endian(read_word(file))) {
  type_ = read_word(file);
}

bool PngChunk::has_checksum_of(const void* data) {
  return from_big_endian(read_word(file_)) == checksum(type_, data, length_);
}

void PngChunk::check(const void* data) {
  if (!has_checksum_of(data)) {
    file_.refuse_as_damaged("a wrong checksum in the chunk " + excerpt(type_));
  }
}

std::string PngChunk::read(uint32_t longest) {
  if (length_ > longest) file_.refuse_as_damaged("an overlong chunk " + excerpt(type_));
  std::string data(length_, ' ');
  read_data(data.data());
  check(data.data());
  return data;
}

std::optional<std::string> PngChunk::read_if_sound(uint32_t longest) {
  if (length_ > longest) {
    skip();
    return std::nullopt;
  }
  std::string data(length_, ' ');
  read_data(data.data());
  return has_checksum_of(data.data()) ? std::optional(data) : std::nullopt;
}

void PngChunk::skip() {
  for (size_t left = length_ + kWordBytes; left > 0;) {
    const size_t count = std::min(left, file_.peek(1).size());
    if (count == 0) file_.refuse_as_cut_short();
    file_.skip(count);
    left -= count;
  }
}

void append_png_chunk(std::string& png, std::string_view type, std::string_view data) {
  png.append(to_big_endian(data.size())).append(type).append(data);
  png.append(to_big_endian(checksum(type, data.data(), data.size())));
}

}  // namespace geoflow
