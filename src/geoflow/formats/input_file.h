#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geoflow/formats/origin.h"

namespace geoflow {

/// The number that up to 8 bytes spell.
inline uint64_t to_unsigned(std::string_view bytes, std::endian order) {
  uint64_t number = 0;
  for (size_t i = 0; i < bytes.size(); ++i) {
    number = number << 8 |
             static_cast<uint8_t>(bytes[order == std::endian::big ? i : bytes.size() - 1 - i]);
  }
  return number;
}

/// A file or a pipe, read once from start to end. Readers take it piece by piece, so they can
/// refuse it before its end, and they need no memory for a copy of it.
class InputFile : public Origin {
 public:
  /// Throws Error if the path cannot be read.
  explicit InputFile(const std::string& path, Warn warn = {});
  /// Reads `bytes`, which must outlive this. `name` appears in messages.
  InputFile(std::string name, std::string_view bytes, Warn warn = {});
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  /// The bytes ahead: at least `count` unless the file ends first, and maybe more.
  /// The view holds until the next peek() or read().
  std::string_view peek(size_t count);
  bool starts_with(std::string_view magic) { return peek(magic.size()).starts_with(magic); }

  /// Passes over bytes that peek() has shown.
  void skip(size_t count) { ahead_.remove_prefix(count); }

  /// Takes `count` bytes, or those that are left, and returns their number.
  size_t read(void* to, size_t count);

  /// Takes `count` bytes, or refuses the file as cut short.
  void read_exactly(void* to, size_t count);

  /// Takes all that is left. Refuses more than `most` bytes, if possible before reading them.
  std::string read_all(uint64_t most = kMaxWholeFileBytes);

  /// How many bytes are left; a pipe cannot tell.
  std::optional<uint64_t> remaining() const;

  /// Refuses the file as cut short if it is known to have fewer than `count` bytes left.
  void require(uint64_t count) const;

 private:
  size_t read_some(char* to, size_t count);

  int descriptor_ = -1;  ///< -1 once the end is reached.
  std::optional<uint64_t> unread_;
  std::vector<char> buffer_;
  std::string_view ahead_;
};

}  // namespace geoflow
