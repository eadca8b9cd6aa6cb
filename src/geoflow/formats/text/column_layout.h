#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "geoflow/formats/text/table.h"

namespace geoflow {

/// Which fields of a table's rows hold the numbers that are read, as the lines above them tell.
class ColumnLayout {
 public:
  explicit ColumnLayout(const TableColumns& wanted) : wanted_(wanted) {}

  /// A line of words before the first row. The header is the last one that names the columns,
  /// since a row of units may follow, or else the last with enough fields.
  void note_title(std::string_view line);

  /// A comment before the first row. It serves as the header, as in numpy.savetxt's files, if there
  /// is no other and if it names the columns and has as many as the first row.
  void note_comment(std::string_view text);

  /// A line that may be the first row, split into `fields`.
  void try_first_row(std::string_view line, const std::vector<std::string_view>& fields);

  /// The field of the row's number `index`.
  size_t field_of(size_t index) const {
    const size_t located = columns_.size();
    return row_labels_ + (index < located ? columns_[index] : next_column_ + index - located);
  }

  /// Empty if there is none.
  const std::string& header() const { return header_.line; }
  char header_separator() const { return header_.separator; }
  size_t header_columns() const { return header_.count; }

 private:
  struct Header {
    std::string line;
    char separator = ' ';
    size_t count = 0;
    bool names_columns = false;
    std::vector<size_t> columns;
  };

  Header parse(std::string_view line) const;

  TableColumns wanted_;
  Header header_;
  Header comment_;
  std::vector<size_t> columns_;
  size_t next_column_ = 0;
  size_t row_labels_ = 0;
};

}  // namespace geoflow
