#include "bench/report/table.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

#include "geoflow/formats/message.h"

namespace geoflow::bench {
namespace {

std::string escape_csv(std::string_view text) {
  std::string cell(text);
  if (cell.find_first_of("=+-@\t\r") == 0) cell.insert(0, "'");
  if (cell.find_first_of(",;\"\t\r\n") == std::string::npos) return cell;
  std::ostringstream quoted;
  quoted << std::quoted(cell, '"', '"');
  return quoted.str();
}

Cells escaped(Cells cells, std::string (*escape)(std::string_view)) {
  for (std::string& cell : cells) cell = escape(cell);
  return cells;
}

std::string html_row(const Cells& cells, const char* tag, size_t label_columns) {
  std::ostringstream row;
  row << "<tr>";
  for (size_t i = 0; i < cells.size(); ++i) {
    row << '<' << tag << (i < label_columns ? " class=\"label\">" : ">") << escape_html(cells[i])
        << "</" << tag << '>';
  }
  return row.str() + "</tr>\n";
}

std::string markdown_row(const Cells& cells) {
  return "| " + join(escaped(cells, escape_markdown), " | ") + " |\n";
}

}  // namespace

std::string fixed(double value, int decimals) {
  if (std::isnan(value)) return "";
  std::ostringstream text;
  text << std::fixed << std::setprecision(decimals) << value;
  return text.str();
}

std::string rounded(double value) {
  if (!std::isnormal(value)) return fixed(value, 0);
  return fixed(value, std::max(0, 2 - static_cast<int>(std::floor(std::log10(std::abs(value))))));
}

std::string join(const Cells& parts, std::string_view separator) {
  std::string text;
  for (size_t i = 0; i < parts.size(); ++i) text.append(i == 0 ? "" : separator).append(parts[i]);
  return text;
}

std::string escape_html(std::string_view text) {
  std::string html;
  for (const char c : printable(text)) {
    if (std::string_view("&<>\"'").find(c) == std::string_view::npos) {
      html += c;
    } else {
      html.append("&#").append(std::to_string(c)).append(";");
    }
  }
  return html;
}

std::string escape_markdown(std::string_view text) {
  std::string markdown;
  for (const char c : printable(text)) {
    if (std::string_view("\\`*[]<>|&").find(c) != std::string_view::npos) markdown += '\\';
    markdown += c;
  }
  return markdown;
}

std::string to_csv(const Table& table) {
  std::string csv = join(escaped(table.header, escape_csv), ",") + '\n';
  for (const Cells& row : table.rows) csv += join(escaped(row, escape_csv), ",") + '\n';
  return csv;
}

std::string to_html(const Table& table) {
  std::string html =
      "<div class=\"wide\"><table>\n" + html_row(table.header, "th", table.label_columns);
  for (const Cells& row : table.rows) html += html_row(row, "td", table.label_columns);
  return html + "</table></div>\n";
}

std::string to_markdown(const Table& table) {
  std::string markdown = markdown_row(table.header) + '|';
  for (size_t i = 0; i < table.header.size(); ++i) {
    markdown += i < table.label_columns ? "---|" : "--:|";
  }
  markdown += '\n';
  for (const Cells& row : table.rows) markdown += markdown_row(row);
  return markdown;
}

}  // namespace geoflow::bench
