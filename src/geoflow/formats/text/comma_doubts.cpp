#include "geoflow/formats/text/comma_doubts.h"

#include <algorithm>
#include <string>

namespace geoflow {

void CommaDoubts::note_comma_row(std::span<const std::string_view> fields, size_t header_columns,
                                 int64_t line) {
  const auto has_decimals = [](std::string_view field) {
    return field.find_first_of(".,") != field.npos;
  };
  if (columns_ == 0) columns_ = fields.size();
  if (std::ranges::any_of(fields, has_decimals)) commas_part_columns_ = true;
  if (split_decimals_line_ > 0) return;

  // 12,5 split in two shows as rows of uneven length, as twice the columns, or as a field like 05.
  const auto starts_with_zero = [](std::string_view field) {
    return field.size() > 1 && field[0] == '0';
  };
  const bool unexplained = fields.size() > fewest_ && fields.size() != header_columns;
  if (fields.size() != columns_ ||
      (unexplained &&
       (fields.size() >= 2 * most_ || std::ranges::any_of(fields, starts_with_zero)))) {
    split_decimals_line_ = line;
  }
}

void CommaDoubts::note_number(std::string_view field, int64_t line) {
  if (field.starts_with('-')) field.remove_prefix(1);
  const size_t comma = field.find(',');
  if (comma == field.npos) return;
  // As thousands, three digits before the comma would lie outside any image.
  const bool like_thousands = comma <= 2 && field[0] != '0' && field.size() == comma + 4;
  if (!like_thousands) commas_mark_decimals_ = true;
  if (thousands_line_ == 0) thousands_line_ = line;
}

void CommaDoubts::refuse_if_open(const InputFile& file) const {
  if (split_decimals_line_ > 0 && !commas_part_columns_) {
    file.refuse("line " + std::to_string(split_decimals_line_) +
                ": commas seem to mark decimals as well as columns; write decimal points, or "
                "separate the columns with spaces or semicolons");
  }
  if (thousands_line_ > 0 && !commas_mark_decimals_) {
    file.refuse("line " + std::to_string(thousands_line_) +
                ": a comma may mark decimals or thousands; write decimal points and no grouping");
  }
}

}  // namespace geoflow
