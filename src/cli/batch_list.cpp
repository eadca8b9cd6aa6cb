#include "cli/batch_list.h"

#include <functional>

#include "cli/list_cells.h"
#include "geoflow/formats/text/text.h"

namespace geoflow::cli {
namespace {

constexpr std::string_view kBetweenWords = " \t\r";
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// What a spreadsheet leaves in an empty row, and DOS at the end of a file.
constexpr std::string_view kFillers = " \t\r,;\x1A";

/// Calls take(number, line) for each line of a text file, without its end.
void for_each_line(InputFile& file, const std::function<void(int64_t, std::string_view)>& take) {
  // Where line feeds end the lines, a stray carriage return is a blank between words.
  constexpr size_t kLookAheadBytes = size_t{1} << 16;
  const bool has_feeds = file.peek(kLookAheadBytes).find('\n') != std::string_view::npos;
  TextLines text(file, has_feeds ? CarriageReturn::character : CarriageReturn::line_end);
  int64_t number = 0;
  for (std::string_view block; !(block = text.next_block()).empty();) {
    while (!block.empty()) {
      std::string_view line = block.substr(0, block.find('\n'));
      ++number;
      if (line.size() == block.size() || line.find('\0') != line.npos) {
        file.refuse("line " + std::to_string(number) +
                    " is not text, or is over 1 MiB; give text with one pair a line");
      }
      block.remove_prefix(line.size() + 1);
      if (line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
      take(number, line);
    }
  }
}

/// Appends what stands between the quote at `start` and its partner, and returns the latter.
size_t append_quoted(std::string_view line, size_t start, std::string& word) {
  constexpr std::string_view kEscapable = "\"\\$`";
  const char quote = line[start];
  for (size_t i = start + 1; i < line.size(); ++i) {
    if (line[i] == quote) return i;
    if (quote == '"' && line[i] == '\\' && line.find_first_of(kEscapable, i + 1) == i + 1) ++i;
    word += line[i];
  }
  throw Error(std::string("a ") + quote + " is not closed; close it, or put \\ before it");
}

}  // namespace

std::vector<ListLine> read_list(InputFile& file, Shard shard) {
  std::vector<ListLine> lines;
  ListCells cells;
  bool has_begun = false;
  for_each_line(file, [&](int64_t number, std::string_view line) {
    if (line.find_first_not_of(kFillers) == line.npos) return;
    const std::string_view text = line.substr(line.find_first_not_of(kBetweenWords));
    if (text.starts_with('#') || text.starts_with("\"# ")) return;  // A spreadsheet may quote it.
    if (!has_begun) {
      if (text.starts_with("sep=")) return;
      if (cells.take_header(line)) {  // What came before it were titles.
        lines.clear();
        return;
      }
      has_begun = cells.is_call(std::string(line));
    }
    const bool is_own = std::ssize(lines) % shard.count == shard.index;
    lines.push_back({number, cells.as_shell_line(std::string(line)), is_own});
  });
  if (lines.empty()) file.warn("the list holds no pair");
  return lines;
}

std::vector<std::string> split_words(std::string_view line) {
  std::vector<std::string> words;
  size_t i = line.find_first_not_of(kBetweenWords);
  while (i < line.size() && line[i] != '#') {
    std::string& word = words.emplace_back();
    for (; i < line.size() && kBetweenWords.find(line[i]) == std::string_view::npos; ++i) {
      if (line[i] == '"' || line[i] == '\'') {
        i = append_quoted(line, i, word);
        continue;
      }
      if (line[i] == '\\' && i + 1 < line.size()) ++i;
      word += line[i];
    }
    i = line.find_first_not_of(kBetweenWords, i);
  }
  return words;
}

}  // namespace geoflow::cli
