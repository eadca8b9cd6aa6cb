#pragma once

#include <string>
#include <vector>

#include "bench/data/folders.h"
#include "bench/disparity/interpolators.h"
#include "bench/report/progress.h"
#include "bench/report/report.h"

namespace geoflow::bench {

struct StereoScene {
  std::string name;
  cv::Mat image;
  cv::Mat truth;  ///< CV_32FC1 in pixels; NaN is unknown.
  cv::Mat known;  ///< CV_8UC1.
};

/// Reads a 16-bit PNG of that size, whose levels are 256 times the values, as CV_32FC1. Level 0
/// becomes NaN.
cv::Mat read_fixed_point_map(const Path& path, cv::Size size);

/// Reads the folders in `root` that hold image.png and a 16-bit disparity.png, whose values are
/// 256 times the disparity, with 0 for unknown.
std::vector<StereoScene> read_stereo_scenes(const Path& root);

enum class Sampler { gradient, patch, grid, random };

struct Sampling {
  Sampler sampler;
  int step;  ///< One pixel in step * step is a sample.

  /// Such as "gradient 4%" or "grid 5 px".
  std::string name() const;
};

struct Score {
  double rmse;  ///< Over all pixels with known truth.
  std::string parameters;
};

/// All interpolators on one sampling of one scene.
struct Experiment {
  std::string scene;
  Sampling sampling;
  std::vector<Score> scores;            ///< In the order of all_interpolators().
  std::vector<PictureColumn> pictures;  ///< The samples, then each result above its error.
};

/// Gives each interpolator the same parameter search, then scores it. Announces one step each.
Experiment run_experiment(const StereoScene& scene, const Sampling& sampling, Progress& progress);

}  // namespace geoflow::bench
