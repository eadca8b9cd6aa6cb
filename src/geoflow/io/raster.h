#pragma once

/// What the uncompressed formats share.

#include <bit>
#include <opencv2/core/mat.hpp>
#include <span>

#include "geoflow/core/large_mat.h"
#include "geoflow/io/input_file.h"

namespace geoflow {

static_assert(std::endian::native == std::endian::little, "The readers assume little-endian");

/// Reads a matrix's elements, row by row. A file known to be too short is refused first.
cv::Mat read_raster(InputFile& file, cv::Size size, int type,
                    std::endian order = std::endian::little);

/// All numbers of a continuous matrix.
template <class Number>
std::span<Number> numbers_of(const cv::Mat& mat) {
  return {reinterpret_cast<Number*>(mat.data), mat.total() * mat.channels()};
}

/// A new matrix of convert(number), for all numbers of a continuous one.
template <class From, class Convert>
cv::Mat map_numbers(const cv::Mat& mat, Convert convert) {
  using To = decltype(convert(From{}));
  cv::Mat result = large_mat(mat.size(), CV_MAKETYPE(cv::DataType<To>::depth, mat.channels()));
  To* out = result.ptr<To>();
  for (const From number : numbers_of<From>(mat)) *out++ = convert(number);
  return result;
}

/// A continuous matrix of any depth as CV_32F, with the same values.
cv::Mat to_floats(const cv::Mat& mat);

}  // namespace geoflow
