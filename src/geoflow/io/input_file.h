#pragma once

#include <cstddef>
#include <cstdint>
#include <opencv2/core/types.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace geoflow {

/// A file or a pipe, read once from start to end. Readers take it piece by piece, so they can
/// refuse it before its end, and they need no memory for a copy of it.
class InputFile {
 public:
  /// Throws Error if the path cannot be read.
  explicit InputFile(const std::string& path);
  /// Reads `bytes`, which must outlive this. `name` appears in messages.
  InputFile(std::string name, std::string_view bytes);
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

  /// How many bytes are left; a pipe cannot tell.
  std::optional<uint64_t> remaining() const;

  /// Refuses the file as cut short if it is known to have fewer than `count` bytes left.
  void require(uint64_t count) const;

  /// The size that a header claims, or a refusal if it is empty or beyond the limits.
  cv::Size checked_size(int64_t width, int64_t height) const;

  /// "path: text", on one line.
  std::string message(const std::string& text) const;

  /// Throws Error(message(cause_and_remedy)).
  [[noreturn]] void refuse(const std::string& cause_and_remedy) const;
  [[noreturn]] void refuse_as_cut_short() const;
  [[noreturn]] void refuse_as_damaged(const std::string& detail) const;

 private:
  size_t read_some(char* to, size_t count);

  std::string name_;
  int descriptor_ = -1;  ///< -1 once the end is reached.
  std::optional<uint64_t> unread_;
  std::vector<char> buffer_;
  std::string_view ahead_;
};

}  // namespace geoflow
