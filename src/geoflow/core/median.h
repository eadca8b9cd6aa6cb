#pragma once

#include <algorithm>
#include <limits>
#include <vector>

namespace geoflow {

/// The middle value, or the upper of the two middle ones, so always one of the values. NaN for
/// none.
template <class Number>
Number median(std::vector<Number> values) {
  if (values.empty()) return std::numeric_limits<Number>::quiet_NaN();
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

}  // namespace geoflow
