#pragma once

#include <string>

#include "bench/data/case.h"

namespace geoflow::bench {

/// MPI Sintel's training set in its official layout.
struct SintelOptions {
  Path root;  ///< The folder that holds `training`, or that one.
  std::string pass = "final";
  /// Optional folders that hold [PASS/]SEQUENCE/frame_0001 and so on, with any extension. A pair
  /// that lacks its file in one of them is left out, with a note.
  Path matches;
  Path edges;
};

Cases read_sintel(const SintelOptions& options);

}  // namespace geoflow::bench
