#pragma once

#include <cstdint>
#include <vector>

#include "bench/scene/scene.h"

namespace geoflow::bench {

/// How a simulated matcher errs.
struct MatchStyle {
  double density = 1.0 / 9;    ///< Grid points a pixel, above 0 and at most 1.
  double noise_px = 0.5;       ///< Standard deviation of each part of a vector.
  double quantum_px = 0;       ///< Vectors are multiples of this; 0 is no rounding.
  double wrong_share = 0.04;   ///< Half of the wrong matches are alone, half in coherent clusters.
  bool keep_occluded = false;  ///< True matches occluded pixels too, so the density is exact.
};

/// The density and the rounding of DCFlow and of DeepMatching.
constexpr MatchStyle kDenseMatches{.density = 1.0 / 9, .quantum_px = 3};
constexpr MatchStyle kSparseMatches{.density = 1.0 / 64, .quantum_px = 2};

/// Matches (x1, y1, x2, y2) that start on a grid of whole pixels. Throws Error on a bad style.
std::vector<cv::Vec4f> make_matches(const Scene& scene, const MatchStyle& style, uint64_t seed = 1);

}  // namespace geoflow::bench
