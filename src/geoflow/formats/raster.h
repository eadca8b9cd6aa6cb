#pragma once

/// Matrices as plain numbers. OpenCV has most of this, but its versions would add their code for
/// every instruction set, and their libraries, to a program that must start fast.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <initializer_list>
#include <opencv2/core/mat.hpp>
#include <span>

#include "geoflow/core/large_mat.h"
#include "geoflow/formats/input_file.h"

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

/// A new, continuous matrix of convert(number), for all numbers of `mat`.
template <class From, class Convert>
cv::Mat map_numbers(const cv::Mat& mat, Convert convert) {
  using To = decltype(convert(From{}));
  cv::Mat result = large_mat(mat.size(), CV_MAKETYPE(cv::DataType<To>::depth, mat.channels()));
  const size_t count = static_cast<size_t>(mat.cols) * mat.channels();
  for (int y = 0; y < mat.rows; ++y) {
    std::transform(mat.ptr<From>(y), mat.ptr<From>(y) + count, result.ptr<To>(y), convert);
  }
  return result;
}

/// Returns work(zero), with a zero of the C++ type of `depth`, which is not CV_16F.
template <class Work>
auto with_number_type(int depth, Work work) {
  if (depth == CV_8U) return work(uint8_t{});
  if (depth == CV_8S) return work(int8_t{});
  if (depth == CV_16U) return work(uint16_t{});
  if (depth == CV_16S) return work(int16_t{});
  if (depth == CV_32S) return work(int32_t{});
  if (depth == CV_32F) return work(float{});
  return work(double{});
}

/// Whether two matrices have one size, one type and the same bytes.
bool are_identical(const cv::Mat& a, const cv::Mat& b);

/// A matrix of any depth as CV_32F, with the same values. CV_32F is not copied.
cv::Mat to_floats(const cv::Mat& mat);

/// A new matrix with these channels of `mat`, in this order.
cv::Mat pick_channels(const cv::Mat& mat, std::initializer_list<int> channels);

/// Leaves out the last of two or four channels. Other images are not copied.
cv::Mat without_alpha(const cv::Mat& image);

/// BGR from RGB or back, with or without alpha. Other images are not copied.
cv::Mat swap_red_and_blue(const cv::Mat& image);

}  // namespace geoflow
