#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "geoflow/formats/input_file.h"

namespace geoflow {

/// A comma can part columns, mark decimals or group thousands, and one line seldom tells which.
/// This gathers the evidence of a whole table, and refuses one that leaves the matter open.
class CommaDoubts {
 public:
  /// Rows have at least `fewest` columns, and those after `most` are ignored.
  CommaDoubts(size_t fewest, size_t most) : fewest_(fewest), most_(most) {}

  /// A row that was split at commas. `header_columns` is 0 if there was no header.
  void note_comma_row(std::span<const std::string_view> fields, size_t header_columns,
                      int64_t line);

  /// One of the numbers that are read, from any row.
  void note_number(std::string_view field, int64_t line);

  /// Whether a row of this many plain numbers between commas would add no evidence.
  bool has_seen_comma_row(size_t columns) const {
    return commas_part_columns_ || columns == columns_;
  }
  bool commas_part_columns() const { return commas_part_columns_; }

  void refuse_if_open(const InputFile& file) const;

 private:
  size_t fewest_;
  size_t most_;
  size_t columns_ = 0;
  bool commas_part_columns_ = false;
  int64_t split_decimals_line_ = 0;
  bool commas_mark_decimals_ = false;
  int64_t thousands_line_ = 0;
};

}  // namespace geoflow
