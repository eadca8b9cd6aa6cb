#pragma once

#include <optional>
#include <string>

#include "bench/measure/contest.h"

namespace geoflow::bench {

struct FlowBenchmarkOptions {
  // Pair folders, or any of the downloads. With neither, scenes are generated.
  Path pairs;
  std::string encoding;  ///< Of the PNG truth in pair folders.
  Path sintel;
  std::string pass = "final";
  Path kitti_2012;
  Path kitti_2015;
  Path middlebury;
  Path matches;  ///< Optional for the downloads, as is the next.
  Path edges;

  std::string only;                   ///< A regular expression to find in "PAIR MATCHER".
  std::optional<std::string> preset;  ///< Replaces each data set's own; "none" is no preset.
  int pictures = 100;                 ///< The most cases, evenly spread, that the report shows.
  ContestOptions contest;
  Path out;
};

/// Measures the error and the time of every method on every case, and writes the report.
void run_flow_benchmark(const FlowBenchmarkOptions& options);

}  // namespace geoflow::bench
