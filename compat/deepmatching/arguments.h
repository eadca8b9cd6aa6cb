#pragma once

#include <string>
#include <vector>

#include "app/match_job.h"
#include "compat/program.h"

namespace geoflow::compat::deepmatching {

/// What one `deepmatching` command line asks for.
struct Arguments {
  MatchJob job;
  std::string output;  ///< Empty is standard output.
  bool verbose = false;
  bool help = false;
  bool version = false;
};

/// Reads the words after the program's name, applying the options from left to right.
/// Throws Error, which names the option as it was typed.
Arguments parse_arguments(const std::vector<std::string>& words);

/// The text of `deepmatching -help`.
std::string usage();

}  // namespace geoflow::compat::deepmatching
