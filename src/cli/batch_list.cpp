#include "cli/batch_list.h"

#include "cli/command.h"
#include "geoflow/formats/input_file.h"

namespace geoflow::cli {
namespace {

constexpr std::string_view kBlanks = " \t\r";
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// Five paths of the greatest length that Linux takes, every character quoted, fit in this.
constexpr size_t kLongestLine = size_t{1} << 16;

/// Takes the next line, without its end. The file must not be at its end.
std::string take_line(InputFile& file, int64_t number) {
  std::string_view ahead = file.peek(1);
  if (ahead.find('\n') == std::string_view::npos) ahead = file.peek(kLongestLine + 1);
  const std::string_view line = ahead.substr(0, ahead.find('\n'));
  if (line.size() > kLongestLine || line.find('\0') != std::string_view::npos) {
    file.refuse("line " + std::to_string(number) +
                " is not text, or is over 64 KiB; give UTF-8 with one pair a line");
  }
  std::string text(line);
  file.skip(std::min(line.size() + 1, ahead.size()));
  return text;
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

Shard parse_shard(std::string_view text) {
  const size_t slash = text.find('/');
  const Shard shard = {parse_integer(text.substr(0, slash)).value_or(-1),
                       parse_integer(text.substr(slash + 1)).value_or(0)};
  if (slash == std::string_view::npos || shard.index < 0 || shard.index >= shard.count) {
    throw Error("--shard is '" + std::string(text) + "'; give I/N with I from 0 to N - 1, as 0/4");
  }
  return shard;
}

std::vector<ListLine> read_list(const std::string& path, Shard shard) {
  InputFile file(path);
  if (file.starts_with(kByteOrderMark)) file.skip(kByteOrderMark.size());
  std::vector<ListLine> lines;
  int64_t entries = 0;
  for (int64_t number = 1; !file.peek(1).empty(); ++number) {
    std::string text = take_line(file, number);
    const size_t start = text.find_first_not_of(kBlanks);
    if (start == std::string::npos || text[start] == '#') continue;
    if (entries++ % shard.count == shard.index) lines.push_back({number, std::move(text)});
  }
  if (entries == 0) warn(file.message("the list holds no pair"));
  return lines;
}

std::vector<std::string> split_words(std::string_view line) {
  std::vector<std::string> words;
  size_t i = line.find_first_not_of(kBlanks);
  while (i < line.size() && line[i] != '#') {
    std::string& word = words.emplace_back();
    for (; i < line.size() && kBlanks.find(line[i]) == std::string_view::npos; ++i) {
      if (line[i] == '"' || line[i] == '\'') {
        i = append_quoted(line, i, word);
        continue;
      }
      if (line[i] == '\\' && i + 1 < line.size()) ++i;
      word += line[i];
    }
    i = line.find_first_not_of(kBlanks, i);
  }
  return words;
}

}  // namespace geoflow::cli
