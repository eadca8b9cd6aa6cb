#include "app/video/name_pattern.h"

#include <algorithm>
#include <charconv>
#include <optional>

#include "geoflow/formats/origin.h"

namespace geoflow {
namespace {

/// The width that a field asks for after its letter.
std::optional<size_t> width_of(std::string_view format) {
  if (format.empty() || format == ":d") return 0;
  if (format.ends_with('d')) format.remove_suffix(1);
  if (!format.starts_with(":0")) return std::nullopt;
  uint8_t width = 0;
  const char* end = format.data() + format.size();
  const auto [stop, failure] = std::from_chars(format.data() + 1, end, width);
  if (failure != std::errc() || stop != end) return std::nullopt;
  return width;
}

}  // namespace

NamePattern::NamePattern(const std::string& text, Percent percent) {
  const auto refuse = [&](const std::string& cause) {
    Origin(text).refuse(cause + "; write a frame's number as {i}, {j} or {i:06}");
  };
  for (std::string_view rest = text; !rest.empty();) {
    const bool has_percent = percent == Percent::number;
    if (const auto width = has_percent ? take_percent_field(rest) : std::nullopt) {
      fields_.push_back({literal_.size(), false, *width});
      continue;
    }
    const bool is_doubled =
        rest.starts_with("{{") || rest.starts_with("}}") || (has_percent && rest.starts_with("%%"));
    if (is_doubled || (rest[0] != '{' && rest[0] != '}')) {
      literal_ += rest[0];
      rest.remove_prefix(is_doubled ? 2 : 1);
      continue;
    }
    const size_t end = rest.find('}');
    const bool is_field = end != rest.npos && (rest.starts_with("{i") || rest.starts_with("{j"));
    const std::optional<size_t> width = is_field ? width_of(rest.substr(2, end - 2)) : std::nullopt;
    if (!width) refuse("these braces mean nothing");
    fields_.push_back({literal_.size(), rest[1] == 'j', width.value_or(0)});
    rest.remove_prefix(end + 1);
  }
  if (fields_.empty() && !text.empty()) refuse("every pair would get this one name");
}

std::string NamePattern::name(PairNumbers pair) const {
  std::string name = literal_;
  for (const Field& field : fields_) {
    name.insert(name.size() - literal_.size() + field.place,
                zero_padded(field.is_j ? pair.j : pair.i, field.width));
  }
  return name;
}

std::optional<size_t> take_percent_field(std::string_view& text) {
  const size_t letter = text.starts_with('%') ? text.find_first_not_of("0123456789", 1) : text.npos;
  if (letter == text.npos || text[letter] != 'd') return std::nullopt;
  uint8_t width = 0;
  std::from_chars(text.data() + 1, text.data() + letter, width);
  text.remove_prefix(letter + 1);
  return width;
}

std::string zero_padded(int64_t number, size_t width) {
  const std::string digits = std::to_string(number);
  return std::string(std::max(width, digits.size()) - digits.size(), '0') + digits;
}

}  // namespace geoflow
