#pragma once

#include <cstdint>
#include <string>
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
  /// Throws Error on any other brace, and on a name without a number. An empty pattern gives empty
  /// names.
  explicit NamePattern(const std::string& text);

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

/// `number`, with zeros in front to fill `width`.
std::string zero_padded(int64_t number, size_t width);

}  // namespace geoflow
