#pragma once

#include <opencv2/core/types.hpp>

#include "bench/data/folders.h"

namespace geoflow::bench {

struct DepthBenchmarkOptions {
  Path scans;   ///< For read_scans().
  Path stereo;  ///< For read_stereo_scenes(). With neither folder, generated streets stand in.
  cv::Size size = {640, 256};  ///< Of those streets.
  Path out;
};

/// Error and time of fill() and its peers on scans, and on small and noisy maps. Without a folder
/// of data it also draws a street, as depth.jpg.
void run_depth_benchmark(const DepthBenchmarkOptions& options);

}  // namespace geoflow::bench
