#pragma once

#include <string>
#include <vector>

#include "bench/fill/sparse_map.h"
#include "bench/fill/stereo.h"

namespace geoflow::bench {

/// Tasks that get the same options.
struct FillSeries {
  std::string name;
  FillOptions options;
  std::vector<FillTask> tasks = {};
};

/// The folders in `root` that hold image.png, and sparse.png and truth.png with 16 bits of 256
/// times the distance, 0 being unknown. The pixels that have a sample are not scored.
FillSeries read_scans(const Path& root);

/// Scans of three generated streets.
FillSeries street_scans(cv::Size size, int beams);

/// Three generated streets, with their disparities.
std::vector<StereoScene> street_stereo(cv::Size size);

/// Distances at a random share of the pixels.
FillSeries random_distances(const std::vector<StereoScene>& scenes, double share);

/// What a pixel of a small map holds.
enum class Shrinking {
  areas,   ///< The mean of the known values in its area, if half of them are known.
  points,  ///< The value nearest its centre.
};

/// Disparities shrunk by `factor`, with Gaussian noise.
FillSeries shrunk(const std::vector<StereoScene>& scenes, Shrinking how, int factor, float noise);

enum class Sampler { gradient, patch, grid, random };

struct Sampling {
  Sampler sampler;
  int step;  ///< One pixel in step * step is a sample.

  /// Such as "gradient 4%" or "grid 5 px".
  std::string name() const;
};

/// Disparities at the pixels that `sampling` picks.
FillSeries sampled(const std::vector<StereoScene>& scenes, const Sampling& sampling);

}  // namespace geoflow::bench
