#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include "geoflow/formats/input_file.h"

namespace geoflow {

/// How many numbers a row must start with, and how many are read. Further columns are ignored.
struct TableColumns {
  int fewest;
  int most;
  /// Ways to name the first columns, such as "x1 y1 x2 y2". If a header has all the names of one,
  /// those columns are read first, and then the others in their order.
  std::span<const std::string_view> namings = {};
  /// Whether a table with one plain number on every line, or two, is passed on as it is.
  bool takes_short_rows = false;
};
/// Receives a row's numbers, which may be NaN or infinite, and its line, counted from 1.
using TableRow = std::function<void(std::span<const float> numbers, int64_t line)>;

/// Reads a text table of numbers as programs, spreadsheets and people write it:
///
/// - ASCII, UTF-8, UTF-16 or UTF-32, with any line ending;
/// - columns apart by blanks, commas, semicolons or bars; numbers may be quoted;
/// - decimal commas, unless commas separate the columns;
/// - empty cells and words such as NA, which become NaN;
/// - blank lines, `#` and `%` comments, and title or header lines before the first row;
/// - a first column of row labels, under an empty header field, as pandas and R write it.
///
/// Refuses any other line by its number. A file without rows is no error here.
void read_table(InputFile& file, TableColumns columns, const TableRow& row);

/// Whether a table of so few rows and so many columns that are not read was written transposed.
bool seems_transposed(int64_t rows, int64_t ignored_columns);

constexpr const char* kTransposedRefusal =
    "a few rows with many columns; transpose the table, so that each row is one point or match";

}  // namespace geoflow
