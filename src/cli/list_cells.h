#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace geoflow::cli {

/// Reads the lines of a list that a spreadsheet saved: cells apart by tabs, semicolons or commas,
/// perhaps under a header that names them.
class ListCells {
 public:
  /// Whether the line is a header, which then holds for the lines below it.
  bool take_header(std::string_view line);

  /// The line as a shell would have it. One that is of that kind already stays as it is.
  std::string as_shell_line(const std::string& line) const;

  /// Whether the line, read in either way, has the arguments of a call.
  bool is_call(const std::string& line) const;

 private:
  std::vector<std::string> words_of(const std::vector<std::string>& cells) const;

  char separator_ = 0;  ///< The header's, if there is one.
  /// Of the five files. Those for the edges and the matches may be absent.
  std::vector<std::optional<size_t>> file_columns_ = {0, 1, 2, 3, 4};
  std::vector<std::string> names_;
};

}  // namespace geoflow::cli
