#include "geoflow/formats/text/fields.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

namespace geoflow {
namespace {

bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

std::string_view strip(std::string_view field) {
  if (field.ends_with(',')) field.remove_suffix(1);  // As in "1,5, 2,5".
  const auto is_padding = [](char c) { return is_blank(c) || c == '"' || c == '\''; };
  while (!field.empty() && is_padding(field.front())) field.remove_prefix(1);
  while (!field.empty() && is_padding(field.back())) field.remove_suffix(1);
  return field;
}

/// Old Windows runtimes print 1.#INF, -1.#IND and 1.#QNAN.
constexpr std::string_view kWindowsNotFinite = "1.#";

/// Those that start with # are what a spreadsheet's formula gives for no result.
constexpr std::string_view kMissingValues[] = {"NA",   "N/A",  "n/a",   "<NA>",    "null",   "NULL",
                                               "None", "#N/A", "#NUM!", "#DIV/0!", "#VALUE!"};

bool starts_with_missing_value(std::string_view text) {
  return std::ranges::any_of(kMissingValues, [&](auto word) { return text.starts_with(word); });
}

}  // namespace

size_t split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  size_t start = 0;
  const auto close_field = [&](size_t end) {
    if (separator != kBlanks || end > start) {
      fields.push_back(strip(line.substr(start, end - start)));
    }
    start = end + 1;
  };
  bool quoted = false;
  size_t at = 0;
  for (; at < line.size(); ++at) {
    const char c = line[at];
    if (c == '"') quoted = !quoted;
    if (quoted) continue;
    if ((c == '#' || c == '%') && !line.substr(0, at + 1).ends_with(kWindowsNotFinite)) {
      const bool percentage = c == '%' && at > 0 && is_digit(line[at - 1]);
      if (!percentage && !starts_with_missing_value(line.substr(at))) break;
    }
    if (separator == kBlanks ? is_blank(c) : c == separator) close_field(at);
  }
  close_field(at);
  const size_t count = fields.size();
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return count;
}

std::vector<std::string> split_cells(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (size_t at = 0; at < line.size(); ++at) {
    if (line[at] == separator && !quoted) {
      cells.emplace_back();
    } else if (line[at] != '"') {
      cells.back() += line[at];
    } else if (quoted && line.substr(at).starts_with("\"\"")) {
      cells.back() += line[at++];
    } else {
      quoted = !quoted;
    }
  }
  for (std::string& cell : cells) {
    cell.erase(cell.find_last_not_of(" \r") + 1);
    cell.erase(0, cell.find_first_not_of(' '));
  }
  return cells;
}

bool is_missing_value(std::string_view field) {
  return std::ranges::count(kMissingValues, field) > 0;
}

std::optional<float> parse_number(std::string_view field) {
  if (field.starts_with('+') && !field.starts_with("+-")) field.remove_prefix(1);
  if (field.substr(field.starts_with('-') ? 1 : 0).starts_with(kWindowsNotFinite)) return NAN;
  std::string with_point;
  if (const size_t comma = field.find(','); comma != field.npos) {
    if (comma == 0 || comma + 1 == field.size() || !is_digit(field[comma - 1]) ||
        !is_digit(field[comma + 1])) {
      return std::nullopt;
    }
    with_point = field;
    with_point[comma] = '.';
    field = with_point;
  }
  double number = 0;
  const char* end = field.data() + field.size();
  const auto [stop, error] = std::from_chars(field.data(), end, number);
  if (error == std::errc::invalid_argument || stop != end) return std::nullopt;
  if (error == std::errc::result_out_of_range) {
    const bool tiny = field.find('-', 1) != field.npos;
    return tiny ? 0 : INFINITY;
  }
  return static_cast<float>(number);
}

}  // namespace geoflow
