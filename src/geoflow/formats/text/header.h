#pragma once

/// Header lines, which name the columns of a table or a list.

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace geoflow {

/// A column's name in lower case, without punctuation and without a unit in brackets.
/// "X_1 (px)" becomes "x1".
std::string plain_name(std::string_view field);

/// The first column that has one of `names`, which are plain and apart by spaces.
std::optional<size_t> find_column(std::span<const std::string_view> header, std::string_view names);

/// The columns of the first of `namings`, such as "x1 y1 x2 y2", that the header has in full. One
/// that names the leading columns is preferred. Empty if there is none.
std::vector<size_t> locate_columns(std::span<const std::string_view> header,
                                   std::span<const std::string_view> namings);

}  // namespace geoflow
