#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "geoflow/core/median.h"

namespace geoflow::bench {

constexpr double kMegabyte = 1e6;
constexpr double kMillisecond = 1e-3;

// Each of these is NaN for no values.

inline double mean(const std::vector<double>& values) {
  return values.empty() ? NAN : std::accumulate(values.begin(), values.end(), 0.0) / values.size();
}

inline double geometric_mean(std::vector<double> values) {
  for (double& value : values) value = std::log(value);
  return std::exp(mean(values));
}

inline double maximum(const std::vector<double>& values) {
  return values.empty() ? NAN : *std::max_element(values.begin(), values.end());
}

}  // namespace geoflow::bench
