#pragma once

/// How time and memory grow, on one generated scene with the Sintel preset.

#include "bench/measure/contest.h"
#include "bench/scene/scene.h"

namespace geoflow::bench {

struct ScalingOptions {
  cv::Size size = kSintelSize;
  cv::Size largest = {3840, 2160};  ///< For run_size_benchmark().
  ContestOptions contest;           ///< Without `methods`, each benchmark picks a few.
  Path out;
};

/// Time at 1/1000, 1/100 and 1/9 matches a pixel, and with a match at every pixel.
void run_density_benchmark(const ScalingOptions& options);

/// Time and peak memory at `size`, at nine times its pixels and at `largest`, with matches as
/// dense as DCFlow's and from two frames.
void run_size_benchmark(const ScalingOptions& options);

}  // namespace geoflow::bench
