#pragma once

#include "bench/data/folders.h"

namespace geoflow::bench {

/// The paper's three experiments, and random sampling, on the scenes in `stereo`.
void run_disparity_benchmark(const Path& stereo, const Path& out);

}  // namespace geoflow::bench
