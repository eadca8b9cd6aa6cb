#pragma once

/// fill() and its peers. Each gives what SparseMap::completed() takes, which need only be right
/// where `wanted` is set.

#include <string>
#include <vector>

#include "bench/fill/sparse_map.h"

namespace geoflow::bench {

using Parameters = std::vector<double>;

struct Interpolator {
  std::string name;
  cv::Mat (*run)(const SparseMap& map, const Parameters& parameters, const cv::Mat& wanted);
  std::vector<std::string> parameter_names = {};
  Parameters parameters = {};
  bool is_timed = false;
};

namespace interpolators {

cv::Mat nearest(const SparseMap& map, const Parameters& none, const cv::Mat& wanted);

/// Over Delaunay triangles or, in a small map, between four pixels.
cv::Mat linear(const SparseMap& map, const Parameters& none, const cv::Mat& wanted);

/// Takes sigma_s.
cv::Mat nadaraya_watson(const SparseMap& map, const Parameters& sigma, const cv::Mat& wanted);

/// Takes sigma_s and sigma_r.
cv::Mat bilateral(const SparseMap& map, const Parameters& sigmas, const cv::Mat& wanted);

/// One call of OpenCV's fast global smoother. Takes lambda and sigma. A third parameter of 1 starts
/// it from a linearly enlarged small map, not from its samples alone.
cv::Mat smoother(const SparseMap& map, const Parameters& parameters, const cv::Mat& wanted);

/// The paper's method. Takes sigma_s and sigma_r.
cv::Mat paper(const SparseMap& map, const Parameters& sigmas, const cv::Mat& wanted);

/// fill() with the map's options.
cv::Mat ours(const SparseMap& map, const Parameters& none, const cv::Mat& wanted);

}  // namespace interpolators
}  // namespace geoflow::bench
