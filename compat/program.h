#pragma once

/// What the main() of every drop-in does.

#include <string>
#include <vector>

#include "geoflow/error.h"

namespace geoflow::compat {

/// Too few files or an unknown option: the usage is printed after the message.
class UsageError : public Error {
 public:
  using Error::Error;
};

struct Program {
  const char* name;
  std::string (*usage)();
  void (*run)(const std::vector<std::string>& words);  ///< The words after the program's name.
};

/// Ends the process if the program succeeds. Otherwise reports why not, and returns the status.
int run_program(const Program& program, int argc, char** argv);

}  // namespace geoflow::compat
