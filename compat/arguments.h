#pragma once

#include <string>
#include <vector>

#include "app/flow_job.h"
#include "compat/program.h"

namespace geoflow::compat {

/// What one `epicflow` command line asks for.
struct Arguments {
  FlowJob job;
  bool has_job = false;  ///< False only if -help or -version came without the five files.
  bool help = false;
  bool version = false;
  bool timings = false;
};

/// Reads the words after the program's name, applying the options from left to right.
/// Throws Error, which names the option as it was typed.
Arguments parse_arguments(const std::vector<std::string>& words);

/// The text of `epicflow -help`.
std::string usage();

}  // namespace geoflow::compat
