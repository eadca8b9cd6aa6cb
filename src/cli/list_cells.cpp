#include "cli/list_cells.h"

#include <unistd.h>

#include <algorithm>

#include "cli/batch_list.h"
#include "compat/arguments.h"
#include "geoflow/formats/text/fields.h"
#include "geoflow/formats/text/header.h"
#include "geoflow/formats/text/text.h"

namespace geoflow::cli {
namespace {

constexpr std::string_view kFileNames[] = {"frame1 image1 img1", "frame2 image2 img2",
                                           "edges edge edgemap", "matches match",
                                           "output outputfile out flow"};
constexpr size_t kEdges = 2;
constexpr size_t kMatches = 3;
/// Under a header, only columns of these names hold options; the others are the user's notes.
constexpr std::string_view kOptionNames = "options option opts flags args arguments preset";

bool exists(const std::string& path) {
  return access(path.c_str(), F_OK) == 0;
}

/// Frame 1, if the line is a call of `epicflow` as it stands.
std::optional<std::string> first_frame_of(std::string_view line) {
  try {
    return compat::parse_arguments(split_words(line)).job.frame1;
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::string in_quotes(std::string_view word) {
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? "'\\''" : std::string(1, c);
  return text + '\'';
}

}  // namespace

bool ListCells::take_header(std::string_view line) {
  for (const char separator : {'\t', ';', ',', kBlanks}) {
    std::vector<std::string> names = split_cells(line, separator);
    if (separator == kBlanks) std::erase(names, "");
    const std::vector<std::string_view> header(names.begin(), names.end());
    std::vector<std::optional<size_t>> columns;
    for (const std::string_view name : kFileNames) columns.push_back(find_column(header, name));
    // Files may have such names too.
    if (!columns[0] || !columns[1] || !columns.back() || exists(names[*columns[0]])) continue;
    separator_ = separator;
    file_columns_ = columns;
    names_ = names;
    return true;
  }
  return false;
}

/// Files in quotes, then the cells that hold options, each of which may have several.
std::vector<std::string> ListCells::words_of(const std::vector<std::string>& cells) const {
  std::vector<std::string> words;
  for (const std::optional<size_t> column : file_columns_) {
    const std::string cell = column && *column < cells.size() ? cells[*column] : "";
    const bool optional = words.size() == kEdges || words.size() == kMatches;
    words.push_back(in_quotes(cell.empty() && optional ? "-" : cell));
  }
  for (size_t column = 0; column < cells.size(); ++column) {
    if (cells[column].empty() || std::ranges::count(file_columns_, column) > 0) continue;
    const std::string_view name = column < names_.size() ? names_[column] : std::string_view();
    if (name.starts_with('-')) words.emplace_back(name);  // A column for one option's values.
    const bool unnamed = name.empty() && column > 0;      // The first would be the rows' labels.
    if (unnamed || name.starts_with('-') || find_column({&name, 1}, kOptionNames)) {
      replace_typography(words.emplace_back(cells[column]));
    }
  }
  return words;
}

std::string ListCells::as_shell_line(const std::string& line) const {
  std::vector<std::string> cells;
  if (separator_ == kBlanks) {
    try {
      cells = split_words(line);
    } catch (const Error&) {
      return line;  // The fault is reported with the line's number, when its turn comes.
    }
  } else if (separator_ != 0) {
    cells = split_cells(line, separator_);
  } else {
    for (const char separator : {'\t', ';', ','}) {
      if (cells.size() < file_columns_.size()) cells = split_cells(line, separator);
    }
    if (cells.size() < file_columns_.size()) return line;
    // File names may hold commas or spaces, so a line can be both. The files decide.
    const std::optional<std::string> frame = first_frame_of(line);
    if (frame && (exists(*frame) || !exists(cells[0]))) return line;
  }
  std::string text;
  for (const std::string& word : words_of(cells)) text.append(word).append(" ");
  return text;
}

bool ListCells::is_call(const std::string& line) const {
  return first_frame_of(as_shell_line(line)).has_value();
}

}  // namespace geoflow::cli
