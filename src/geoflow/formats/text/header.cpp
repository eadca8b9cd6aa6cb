#include "geoflow/formats/text/header.h"

#include <algorithm>

#include "geoflow/formats/text/fields.h"

namespace geoflow {

std::string plain_name(std::string_view field) {
  std::string name;
  for (const char c : field.substr(0, field.find_first_of("([", 1))) {
    if (c >= 'A' && c <= 'Z') name += static_cast<char>(c - 'A' + 'a');
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c & 0x80) != 0) name += c;
  }
  return name;
}

std::optional<size_t> find_column(std::span<const std::string_view> header,
                                  std::string_view names) {
  std::vector<std::string_view> wanted;
  split_fields(names, kBlanks, wanted);
  for (size_t column = 0; column < header.size(); ++column) {
    if (std::ranges::count(wanted, plain_name(header[column])) > 0) return column;
  }
  return std::nullopt;
}

std::vector<size_t> locate_columns(std::span<const std::string_view> header,
                                   std::span<const std::string_view> namings) {
  std::vector<size_t> first;
  std::vector<std::string_view> names;
  for (const std::string_view naming : namings) {
    split_fields(naming, kBlanks, names);
    std::vector<size_t> columns;
    for (const std::string_view name : names) {
      if (const auto column = find_column(header, name)) columns.push_back(*column);
    }
    if (columns.size() < names.size()) continue;
    if (std::ranges::max(columns) < names.size()) return columns;
    if (first.empty()) first = columns;
  }
  return first;
}

}  // namespace geoflow
