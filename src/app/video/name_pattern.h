#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace geoflow {

/// The numbers of a pair's frames.
struct PairNumbers {
  int64_t i = 0;
  int64_t j = 0;
};

/// A file name in which {i} and {j} stand for a pair's numbers. As in Python, {i:06} or {i:06d}
/// pads with zeros, and {{ and }} are braces.
class NamePattern {
 public:
  enum class Percent {
    literal,
    number,  ///< As in C, %d and %06d stand for {i}, and %% is a percent sign.
  };

  /// Throws Error on any other brace, and on a name without a number. An empty pattern gives empty
  /// names.
  explicit NamePattern(const std::string& text, Percent percent = Percent::literal);

  std::string name(PairNumbers pair) const;

 private:
  struct Field {
    size_t place;  ///< In `literal_`.
    bool is_j;
    size_t width;
  };

  std::string literal_;
  std::vector<Field> fields_;
};

/// If the text starts with %d or %0Nd, takes that off it and returns N, or 0.
std::optional<size_t> take_percent_field(std::string_view& text);

/// `number`, with zeros in front to fill `width`.
std::string zero_padded(int64_t number, size_t width);

}  // namespace geoflow
