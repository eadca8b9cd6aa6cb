#include "geoflow/formats/text/table.h"

#include <algorithm>
#include <cctype>
#include <cstring>
#include <string>
#include <vector>

#include "geoflow/formats/message.h"
#include "geoflow/formats/text/comma_doubts.h"
#include "geoflow/formats/text/fields.h"
#include "geoflow/formats/text/text.h"

namespace geoflow {
namespace {

/// In the order of trial. The comma is last, since it may also mark decimals.
constexpr char kSeparators[] = {kBlanks, ';', '|', '\t', ','};

/// A file with more words than this before its first row is some other document.
constexpr int kMostTitleLines = 100;

/// A table of so few lines and so many ignored columns was written transposed.
constexpr int kMostSidewaysLines = 8;
constexpr size_t kFewestSidewaysColumns = 200;

class TableReader {
 public:
  TableReader(InputFile& file, TableColumns columns, const TableRow& row)
      : file_(file),
        row_(row),
        names_(columns.names),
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
    if (first_row_is_wide_ && line_ - first_row_line_ < kMostSidewaysLines) {
      file_.refuse("a few lines with hundreds of columns; transpose the table, to one row a line");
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
    if (count < fewest_) return nullptr;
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
    if (start == line.npos || line[start] == '#' || line[start] == '%') return;
    if (take_row(line, separator_)) return;
    // Among a spreadsheet's rows, an empty cell or a space in one must not shift the columns.
    const bool same_cells = tabs_ > 0 && std::ranges::count(line, '\t') == tabs_;
    for (const char separator : kSeparators) {
      if (!same_cells && take_row(line, separator)) return;
    }
    if (first_row_line_ > 0 || !take_title(line)) {
      refuse_line("expected " + std::to_string(fewest_) + " numbers but found " + excerpt(line) +
                  "; mend or delete the line");
    }
  }

  bool take_row(std::string_view line, char separator) {
    split_fields(line, separator, fields_);
    const size_t wanted = named_columns_.empty() ? numbers_.size() : named_columns_.size();
    const auto column = [&](size_t i) {
      return named_columns_.empty() ? first_column_ + i : named_columns_[i];
    };
    size_t count = 0;
    for (; count < wanted && column(count) < fields_.size(); ++count) {
      const std::optional<float> number = parse_number(fields_[column(count)]);
      if (!number) break;
      numbers_[count] = *number;
    }
    if (count < fewest_) return false;

    if (separator == ',') doubts_.note_comma_row(fields_, header_columns_, line_);
    plain_rows_ = true;
    for (size_t i = 0; i < count; ++i) {
      doubts_.note_number(fields_[column(i)], line_);
      plain_rows_ = plain_rows_ && column(i) == i;
    }
    if (first_row_line_ == 0) {
      first_row_line_ = line_;
      first_row_is_wide_ = fields_.size() > numbers_.size() + kFewestSidewaysColumns;
      const bool only_tabs = separator == kBlanks && line.find(' ') == line.npos;
      if (only_tabs && std::ranges::count(line, '\t') + 1 == std::ssize(fields_)) {
        tabs_ = std::ssize(fields_) - 1;
      }
    }
    separator_ = tabs_ > 0 && separator == kBlanks ? '\t' : separator;
    row_({numbers_.data(), count}, line_);
    return true;
  }

  /// Takes a line before the first row, unless it looks like a row that is broken.
  bool take_title(std::string_view line) {
    std::vector<std::string_view> header;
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
      if (fields_.size() >= fewest_) header = fields_;
    }
    if (++title_lines_ > kMostTitleLines) return false;
    if (!header.empty()) take_header(header);
    return true;
  }

  void take_header(const std::vector<std::string_view>& header) {
    header_columns_ = header.size();
    first_column_ = header[0].empty() && header.size() > fewest_ ? 1 : 0;
    named_columns_.clear();
    for (const std::string_view name : names_) {
      const auto found = std::ranges::find_if(header, [&](std::string_view field) {
        return std::ranges::equal(field, name, {}, [](unsigned char c) { return std::tolower(c); });
      });
      if (found == header.end()) return named_columns_.clear();
      named_columns_.push_back(found - header.begin());
    }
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
  std::span<const std::string_view> names_;
  size_t fewest_;
  std::vector<float> numbers_;
  std::vector<std::string_view> fields_;
  CommaDoubts doubts_;

  int64_t line_ = 0;
  int title_lines_ = 0;
  size_t header_columns_ = 0;
  size_t first_column_ = 0;
  std::vector<size_t> named_columns_;
  int64_t first_row_line_ = 0;
  bool first_row_is_wide_ = false;
  int64_t tabs_ = 0;         ///< In the first row, if single tabs part its columns.
  bool plain_rows_ = false;  ///< Whether the last row's numbers were its first columns.
  char separator_ = kBlanks;
};

}  // namespace

void read_table(InputFile& file, TableColumns columns, const TableRow& row) {
  TableReader(file, columns, row).read();
}

}  // namespace geoflow
