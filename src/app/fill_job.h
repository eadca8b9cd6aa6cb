#pragma once

#include <string>

#include "geoflow/fill.h"
#include "geoflow/inputs/sparse.h"

namespace geoflow {

/// One map, from files to files: what `geoflow fill` does. The optional files may be empty.
struct FillJob {
  std::string guide;
  std::string sparse;
  std::string confidence;
  std::string output;
  std::string support;
  std::string preview;
  SparseReading reading;  ///< Its scale and orientation hold for the other files too.
  FillOptions options;
};

/// Reads, checks the outputs' places and formats, computes and writes. Throws Error or
/// std::bad_alloc.
void run_fill_job(const FillJob& job, const Warn& warn);

}  // namespace geoflow
