#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "geoflow/formats/input_file.h"

namespace geoflow::cli {

/// One of `count` parts of a list: every count-th entry, from entry `index` on.
struct Shard {
  int index = 0;
  int count = 1;
};

struct ListLine {
  int64_t number;  ///< From 1, counting blank lines and comments too.
  std::string text;
  bool is_own;  ///< Whether it is the shard's.
};

/// The lines that are neither blank nor comments nor a header. A spreadsheet's
/// row is rewritten as a shell's line.
std::vector<ListLine> read_list(InputFile& file, Shard shard);

/// Splits at blanks, with a shell's quotes, backslashes and # comments, and none of its
/// expansions. Throws Error on an unclosed quote.
std::vector<std::string> split_words(std::string_view line);

}  // namespace geoflow::cli
