#pragma once

#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "geoflow/formats/origin.h"

namespace geoflow {

/// Numbers with any count of axes, as NumPy has them. What the axes mean is for inputs/ to say.
struct Array {
  std::vector<int64_t> shape;
  cv::Mat numbers;  ///< One channel of storage_size(shape), in C order and without gaps.

  /// The same memory as a matrix with as many numbers.
  cv::Mat as_mat(cv::Size size, int channels) const;

  /// "(436, 1024, 2)".
  std::string shape_text() const;
};

/// A size with room for an array of this shape. Refuses one that is too large to be a map or a
/// table of matches.
cv::Size storage_size(const std::vector<int64_t>& shape, const Origin& origin);

/// The array with its axes in another order: axis i of the result is its axis order[i].
Array permute_axes(const Array& array, const std::vector<int>& order);

}  // namespace geoflow
