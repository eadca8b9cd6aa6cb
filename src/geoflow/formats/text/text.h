#pragma once

#include <bit>
#include <cstddef>
#include <string>
#include <string_view>

#include "geoflow/formats/input_file.h"

namespace geoflow {

/// The longest line of a text file, in characters.
constexpr size_t kMaxLineLength = size_t{1} << 20;

/// Whether a carriage return ends a line, with or without a line feed, or is left in it.
enum class CarriageReturn { line_end, character };

/// Hands out a text file in blocks of whole lines, whatever its encoding and line ending.
/// Every line ends in '\n'. UTF-16 and UTF-32 arrive as UTF-8; other bytes as they are.
class TextLines {
 public:
  explicit TextLines(InputFile& file, CarriageReturn carriage_return = CarriageReturn::line_end);

  /// The next lines, valid until the next call; empty at the end. A line that is longer than
  /// kMaxLineLength comes as a block without '\n', as soon as that is known.
  std::string_view next_block();

 private:
  bool append_more();
  void recode_from(size_t start);
  void unify_line_ends_from(size_t start);

  InputFile& file_;
  CarriageReturn carriage_return_;
  size_t unit_bytes_ = 1;
  std::endian order_ = std::endian::little;
  char32_t high_surrogate_ = 0;
  bool after_return_ = false;
  std::string text_;
  size_t handed_out_ = 0;
};

/// Whether the file starts like text: without control characters.
bool is_text(InputFile& file);

/// Whether it also has the characters of a table of numbers, as binary numbers never do by chance.
bool is_numeric_text(InputFile& file);

/// Replaces the non-ASCII blanks and minus signs of word processors, in UTF-8 or Latin-1.
void replace_typography(std::string& line);

}  // namespace geoflow
