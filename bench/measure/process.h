#pragma once

#include <string>
#include <vector>

#include "bench/data/folders.h"

namespace geoflow::bench {

struct Command {
  std::vector<std::string> words;  ///< The program's path and its arguments. No shell sees them.
  std::string variable = {};       ///< Optional NAME=value for its environment.
  double timeout_seconds = 120;
};

struct ProcessResult {
  std::string failure;    ///< Empty if the process ended with status 0.
  std::string output;     ///< The start of its standard output and error.
  double seconds = 0;     ///< From before the spawn to its end.
  double peak_bytes = 0;  ///< Its own peak resident memory.
};

/// The folder that holds `epicflow` and the harness's helper programs: that of this program.
Path program_folder();

/// Runs a command to its end or its timeout. A failure of the command is no exception.
ProcessResult run_process(const Command& command, const Path& programs,
                          const ScratchFolder& scratch);

}  // namespace geoflow::bench
