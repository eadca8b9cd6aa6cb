#pragma once

#include <optional>
#include <string>

#include "bench/data/sintel.h"
#include "bench/measure/contest.h"

namespace geoflow::bench {

struct FlowBenchmarkOptions {
  // At most one source of data. With none, scenes are generated.
  Path pairs;
  SintelOptions sintel;

  std::string only;                   ///< A regular expression to find in "PAIR MATCHER".
  std::optional<std::string> preset;  ///< Replaces each data set's own; "none" is no preset.
  int pictures = 100;                 ///< The most cases, evenly spread, that the report shows.
  ContestOptions contest;
  Path out;
};

/// Measures the error and the time of every method on every case, and writes the report.
void run_flow_benchmark(const FlowBenchmarkOptions& options);

}  // namespace geoflow::bench
