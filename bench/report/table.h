#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace geoflow::bench {

using Cells = std::vector<std::string>;

/// Cells are plain text. Each format keeps them so, whatever they hold.
struct Table {
  Cells header;
  std::vector<Cells> rows = {};
  size_t label_columns = 1;  ///< The columns after these are aligned to the right.
};

/// With a fixed number of decimals; empty for NaN.
std::string fixed(double value, int decimals);

/// To three significant digits, or more for a large whole number; empty for NaN.
std::string rounded(double value);

/// The parts with `separator` between them.
std::string join(const Cells& parts, std::string_view separator);

std::string escape_html(std::string_view text);
std::string escape_markdown(std::string_view text);

/// RFC 4180. A cell that a spreadsheet would run as a formula gets a leading apostrophe.
std::string to_csv(const Table& table);
std::string to_html(const Table& table);
std::string to_markdown(const Table& table);

}  // namespace geoflow::bench
