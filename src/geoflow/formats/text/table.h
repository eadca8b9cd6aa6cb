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
  /// If a header has all of these names, which are in lower case, those columns are read.
  std::span<const std::string_view> names = {};
};

/// Receives a row's numbers, which may be NaN or infinite, and its line, counted from 1.
using TableRow = std::function<void(std::span<const float> numbers, int64_t line)>;

/// Reads a text table of numbers as programs, spreadsheets and people write it:
///
/// - ASCII, UTF-8, UTF-16 or UTF-32, with any line ending;
/// - columns apart by blanks, commas, semicolons or bars; numbers may be quoted;
/// - decimal commas, unless commas separate the columns;
/// - blank lines, `#` and `%` comments, and title or header lines before the first row;
/// - a first column of row labels, under an empty header field, as pandas and R write it.
///
/// Refuses any other line by its number. A file without rows is no error here.
void read_table(InputFile& file, TableColumns columns, const TableRow& row);

}  // namespace geoflow
