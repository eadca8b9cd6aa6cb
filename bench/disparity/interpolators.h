#pragma once

#include <string>
#include <vector>

#include "bench/disparity/sparse_map.h"

namespace geoflow::bench {

constexpr const char* kNadarayaWatson = "nadaraya-watson";
constexpr const char* kBilateral = "bilateral";
constexpr const char* kOurs = "ours";
constexpr const char* kFillDefault = "fill-default";

using Parameters = std::vector<double>;

struct Interpolator {
  std::string name;
  std::vector<std::string> parameter_names;
  Parameters start;  ///< Where the search begins.
  /// Returns CV_32FC1, which need only be right where `wanted` is set. NaN is "no estimate".
  cv::Mat (*run)(const SparseMap& map, const Parameters& parameters, const cv::Mat& wanted);
};

/// Linear interpolation over the samples' Delaunay triangles, as CV_32FC1; NaN outside them.
cv::Mat delaunay_interpolation(const SparseMap& map);

/// Nadaraya-Watson, the bilateral kernel, Delaunay triangles with barycentric weights, OpenCV's
/// fast global smoother, the paper's method, and `geoflow fill` as it comes, with no parameters.
std::vector<Interpolator> all_interpolators();

}  // namespace geoflow::bench
