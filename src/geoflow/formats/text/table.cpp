#include "geoflow/formats/text/table.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "geoflow/formats/message.h"
#include "geoflow/formats/text/column_layout.h"
#include "geoflow/formats/text/comma_doubts.h"
#include "geoflow/formats/text/fields.h"
#include "geoflow/formats/text/text.h"

namespace geoflow {
namespace {

/// A file with more words than this before its first row is some other document.
constexpr int kMostTitleLines = 100;

/// Words after this many lines of one number are a broken line, not another title.
constexpr size_t kFewestHeldRows = 8;

class TableReader {
 public:
  TableReader(InputFile& file, TableColumns columns, const TableRow& row)
      : file_(file),
        row_(row),
        layout_(columns),
        takes_short_rows_(columns.takes_short_rows),
        fewest_(columns.fewest),
        numbers_(columns.most),
        doubts_(columns.fewest, columns.most) {}

  void read() {
    TextLines text(file_);
    for (std::string_view block = text.next_block(); !block.empty(); block = text.next_block()) {
      const char* end = block.data() + block.size();
      if (block.back() != '\n') refuse_long_line(block);
      for (const char* at = block.data(); at < end;) {
        ++line_;
        const char* line_end = plain_rows_ ? take_plain_row(at, end) : nullptr;
        if (line_end == nullptr) {
          line_end = std::find(at, end, '\n');
          take_line({at, line_end});
        }
        at = line_end + 1;
      }
    }
    if (first_row_line_ == 0) pass_on_held_numbers();
    if (seems_transposed(line_ - first_row_line_ + 1, ignored_columns_)) {
      file_.refuse(kTransposedRefusal);
    }
    doubts_.refuse_if_open(file_);
  }

 private:
  /// The fast path: plain numbers, parted as in the row before. Returns the line's end, or null
  /// to leave the line to take_line().
  const char* take_plain_row(const char* at, const char* end) {
    size_t count = 0;
    do {
      while (*at == ' ') ++at;
      at = parse_plain_number(at, numbers_[count++]);
      if (at == nullptr) return nullptr;
      if (*at == '\n') break;
      if (separator_ == kBlanks && *at == ',' && at[1] == ' ') ++at;
      if (*at != separator_ && (separator_ != kBlanks || *at != '\t')) return nullptr;
    } while (*++at != '\n' && count < numbers_.size());
    const bool ends_in_gap =
        separator_ != kBlanks && at[-1] == separator_ && count < numbers_.size();
    if (count < fewest_ || ends_in_gap) return nullptr;
    if (separator_ == ',' && !doubts_.commas_part_columns() &&
        (*at != '\n' || count > fewest_ || !doubts_.has_seen_comma_row(count))) {
      return nullptr;
    }
    if (*at != '\n') {
      // A zero byte among the ignored columns is a hole in the file, which may hide line ends.
      while (at < end && *at != '\n' && *at != '\0') ++at;
      if (*at != '\n') return nullptr;
    }
    row_({numbers_.data(), count}, line_);
    return at;
  }

  void take_line(std::string line) {
    refuse_if_binary(line);
    replace_typography(line);
    const size_t start = line.find_first_not_of(" \t\f\v,;|\"");
    if (start == line.npos) return;
    if (line[start] == '#' || line[start] == '%') {
      if (first_row_line_ == 0) layout_.note_comment(std::string_view(line).substr(start + 1));
      return;
    }
    if (short_row_length_ > 0) {
      if (!take_short_row(line)) refuse_row(line, short_row_length_);
      return;
    }
    if (take_row(line, separator_)) return;
    // Among a spreadsheet's rows, an empty cell or a space in one must not shift the columns.
    const bool same_cells = tabs_ > 0 && std::ranges::count(line, '\t') == tabs_;
    for (const char separator : kSeparators) {
      if (!same_cells && take_row(line, separator)) return;
    }
    if (first_row_line_ == 0 && ((takes_short_rows_ && take_short_row(line)) || take_title(line))) {
      return;
    }
    refuse_row(line, fewest_);
  }

  bool take_row(std::string_view line, char separator) {
    const size_t cells = split_fields(line, separator, fields_);
    if (first_row_line_ == 0) layout_.try_first_row(line, fields_);
    const auto field = [&](size_t i) {
      return layout_.field_of(i) < fields_.size() ? fields_[layout_.field_of(i)] : "";
    };
    size_t count = 0;
    size_t gaps = 0;
    for (; count < numbers_.size() && layout_.field_of(count) < cells; ++count) {
      const std::optional<float> number = parse_number(field(count));
      const bool gap = field(count).empty() && (gaps > 0 || may_have_gaps(separator, cells));
      if (!number && !gap && !is_missing_value(field(count))) break;
      gaps += gap ? 1 : 0;
      numbers_[count] = number.value_or(NAN);
    }
    if (count < fewest_) return false;

    if (separator == ',' && gaps == 0) {
      doubts_.note_comma_row(fields_, layout_.header_columns(), line_);
    }
    plain_rows_ = true;
    for (size_t i = 0; i < count; ++i) {
      doubts_.note_number(field(i), line_);
      plain_rows_ = plain_rows_ && layout_.field_of(i) == i;
    }
    if (first_row_line_ == 0) note_first_row(line, separator, cells);
    separator_ = tabs_ > 0 && separator == kBlanks ? '\t' : separator;
    row_({numbers_.data(), count}, line_);
    return true;
  }

  /// Whether an empty field of the line in `fields_` is an empty cell, not the sign of a broken
  /// line or a title. It is if the line has as many cells as the header or the first row.
  bool may_have_gaps(char separator, size_t cells) const {
    if (separator == kBlanks) return false;
    const auto gaps_in = [](const std::vector<std::string_view>& fields) {
      return std::ranges::count(fields, "");
    };
    std::vector<std::string_view> model;
    if (split_fields(first_row_, separator, model) == cells && first_row_line_ > 0) return true;
    if (!layout_.header().empty()) {
      return split_fields(layout_.header(), separator, model) == cells && gaps_in(model) <= 1;
    }
    // The first line has no model. One gap may be a cell, but not the first, as in pandas' header.
    return first_row_line_ == 0 && fields_.size() > 1 && !fields_[0].empty() &&
           gaps_in(fields_) + cells - fields_.size() == 1;
  }

  void note_first_row(std::string_view line, char separator, size_t cells) {
    first_row_ = line;
    first_row_line_ = line_;
    ignored_columns_ = std::ssize(fields_) - std::ssize(numbers_);
    const bool only_tabs = separator == kBlanks && line.find(' ') == line.npos;
    if ((only_tabs || separator == '\t') &&
        static_cast<size_t>(std::ranges::count(line, '\t')) + 1 == cells) {
      tabs_ = static_cast<int64_t>(cells) - 1;
    }
  }

  /// Takes a line of one number or two. Single numbers are held back while they may be titles,
  /// such as a count of the rows.
  bool take_short_row(std::string_view line) {
    const size_t count = split_fields(line, kBlanks, fields_);
    if (short_row_length_ > 0 ? count != short_row_length_ : count > 2 || count >= fewest_) {
      return false;
    }
    for (size_t i = 0; i < count; ++i) {
      const std::optional<float> number = parse_number(i < fields_.size() ? fields_[i] : "");
      if (!number || fields_[i].find(',') != line.npos) return false;
      numbers_[i] = *number;
    }
    if (short_row_length_ == 0 && count == 1 && std::ssize(held_) < kMostTitleLines) {
      held_.emplace_back(numbers_[0], line_);
      return true;
    }
    if (short_row_length_ == 0 && count == 1) pass_on_held_numbers();
    held_.clear();
    short_row_length_ = count;
    row_({numbers_.data(), count}, line_);
    return true;
  }

  void pass_on_held_numbers() {
    for (const auto& [number, line] : held_) row_({&number, 1}, line);
  }

  /// Takes a line before the first row, unless it looks like a row that is broken.
  bool take_title(std::string_view line) {
    for (const char separator : kSeparators) {
      split_fields(line, separator, fields_);
      const size_t leading = std::min(fields_.size(), fewest_);
      const auto is_number = [](std::string_view field) { return parse_number(field).has_value(); };
      const size_t numbers = std::count_if(fields_.data(), fields_.data() + leading, is_number);
      const bool labels = separator != kBlanks && fields_.size() > fewest_ && fields_[0].empty();
      const bool pandas_header = labels && fields_[1] == "0" && fields_[2] == "1";
      if (!pandas_header && numbers > 1 && (numbers == leading || numbers + 1 == fewest_)) {
        return false;
      }
    }
    if (++title_lines_ > kMostTitleLines) return false;
    if (held_.size() >= kFewestHeldRows) refuse_row(line, 1);
    held_.clear();
    layout_.note_title(line);
    if (layout_.header_separator() == '\t') separator_ = '\t';
    return true;
  }

  [[noreturn]] void refuse_row(std::string_view line, size_t numbers) const {
    refuse_line("expected " + std::to_string(numbers) + (numbers == 1 ? " number" : " numbers") +
                " but found " + excerpt(line) +
                (has_grouped_number(line) ? "; write the numbers without thousands separators"
                                          : "; mend or delete the line"));
  }

  /// Whether a cell looks like 1,234.5 or 1 234.
  bool has_grouped_number(std::string_view line) const {
    const auto is_grouped = [](std::string_view field) {
      return field.size() > 4 && field.find_first_not_of("-0123456789 ,.'") == field.npos &&
             !parse_number(field);
    };
    std::vector<std::string_view> fields;
    return std::ranges::any_of(kSeparators, [&](char separator) {
      return split_fields(line, separator, fields) >= fewest_ &&
             std::ranges::any_of(fields, is_grouped);
    });
  }

  void refuse_if_binary(std::string_view line) const {
    if (line.find('\0') == line.npos) return;
    refuse_line("binary data where text should be; give a text table, or check the files' order");
  }

  [[noreturn]] void refuse_long_line(std::string_view start) {
    ++line_;
    refuse_if_binary(start);
    refuse_line("longer than the limit of " + std::to_string(kMaxLineLength) +
                " characters; write one row a line");
  }

  [[noreturn]] void refuse_line(const std::string& cause_and_remedy) const {
    file_.refuse("line " + std::to_string(line_) + ": " + cause_and_remedy);
  }

  InputFile& file_;
  const TableRow& row_;
  ColumnLayout layout_;
  bool takes_short_rows_;
  size_t fewest_;
  std::vector<float> numbers_;
  std::vector<std::string_view> fields_;
  CommaDoubts doubts_;

  int64_t line_ = 0;
  int title_lines_ = 0;
  std::vector<std::pair<float, int64_t>> held_;  ///< Single numbers and their lines.
  size_t short_row_length_ = 0;                  ///< Above 0 once the rows are known to be short.
  std::string first_row_;
  int64_t first_row_line_ = 0;
  int64_t ignored_columns_ = 0;  ///< In the first row.
  int64_t tabs_ = 0;             ///< In the first row, if single tabs part its columns.
  bool plain_rows_ = false;      ///< Whether the last row's numbers were its first columns.
  char separator_ = kBlanks;
};

}  // namespace

bool seems_transposed(int64_t rows, int64_t ignored_columns) {
  constexpr int kMostRows = 8;
  constexpr int kMostIgnoredColumns = 12;
  return rows <= kMostRows && ignored_columns > kMostIgnoredColumns;
}

void read_table(InputFile& file, TableColumns columns, const TableRow& row) {
  TableReader(file, columns, row).read();
}

}  // namespace geoflow
