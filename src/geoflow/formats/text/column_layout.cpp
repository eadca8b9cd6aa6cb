#include "geoflow/formats/text/column_layout.h"

#include <algorithm>

#include "geoflow/formats/text/fields.h"
#include "geoflow/formats/text/header.h"

namespace geoflow {
namespace {

/// A column of such a name before the located ones holds no value.
constexpr std::string_view kLabelNames = "id idx index n no nr name point frame unnamed0";

bool is_label(std::string_view name) {
  return plain_name(name).empty() || find_column({&name, 1}, kLabelNames);
}

}  // namespace

ColumnLayout::Header ColumnLayout::parse(std::string_view line) const {
  Header header;
  std::vector<std::string_view> fields;
  for (const char separator : kSeparators) {
    split_fields(line, separator, fields);
    if (std::ssize(fields) < wanted_.fewest) continue;
    const std::vector<size_t> named = locate_columns(fields, wanted_.namings);
    if (named.empty() && header.names_columns) continue;
    header = {std::string(line), separator, fields.size(), !named.empty(), named};
    const bool unnamed_labels = fields[0].empty() && std::ssize(fields) > wanted_.fewest;
    const size_t first_named = named.empty() ? 0 : std::ranges::min(named);
    for (size_t column = unnamed_labels ? 1 : 0; column < fields.size(); ++column) {
      if (column < first_named && is_label(fields[column])) continue;
      if (std::ranges::count(named, column) == 0) header.columns.push_back(column);
    }
  }
  return header;
}

void ColumnLayout::note_title(std::string_view line) {
  Header header = parse(line);
  if (header.count > 0 && (header.names_columns || !header_.names_columns)) {
    header_ = std::move(header);
  }
}

void ColumnLayout::note_comment(std::string_view text) {
  if (Header header = parse(text); header.names_columns) comment_ = std::move(header);
}

void ColumnLayout::try_first_row(std::string_view line,
                                 const std::vector<std::string_view>& fields) {
  const bool commented = header_.count == 0 && comment_.count == fields.size();
  const Header& header = commented ? comment_ : header_;
  columns_ = header.columns;
  next_column_ = header.count;
  // R's write.table starts each row with a quoted label, and gives that column no name.
  const bool as_from_r = header_.line.starts_with('"') && fields.size() == header_.count + 1 &&
                         line.starts_with('"') && std::ranges::count(line, '"') == 2;
  row_labels_ = as_from_r ? 1 : 0;
}

}  // namespace geoflow
