#pragma once

/// The project's own parsers, as the mutation test and the fuzzer drive them.

#include <string>
#include <string_view>
#include <vector>

namespace geoflow::test {

struct Parser {
  std::string name;
  /// Returns whether the bytes were accepted. Throws std::logic_error if a reader broke its
  /// promise: by a result out of range, or by a refusal that is not one line naming the file.
  bool (*accepts)(std::string_view bytes);
  /// Valid inputs to start from.
  std::vector<std::string> seeds;
};

std::vector<Parser> all_parsers();

}  // namespace geoflow::test
