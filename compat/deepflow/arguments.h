#pragma once

#include <string>
#include <vector>

#include "app/flow_job.h"

namespace geoflow::compat::deepflow {

/// What one `deepflow2` command line asks for.
struct Arguments {
  FlowJob job;
  bool uses_matches = true;  ///< False sets aside those of the job.
  bool help = false;
  bool version = false;
};

/// Reads the words after the program's name, applying the options from left to right.
/// Throws Error, which names the option as it was typed.
Arguments parse_arguments(const std::vector<std::string>& words);

/// The text of `deepflow2 -help`.
std::string usage();

}  // namespace geoflow::compat::deepflow
