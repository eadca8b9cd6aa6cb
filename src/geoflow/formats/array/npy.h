#pragma once

#include <bit>
#include <opencv2/core/mat.hpp>

#include "geoflow/formats/array/array.h"
#include "geoflow/formats/input_file.h"
#include "geoflow/formats/output_file.h"

namespace geoflow {

bool is_npy(InputFile& file);

/// Reads a NumPy array in either order and endianness.
/// Values are unchanged, and so is the type where OpenCV has it: bool becomes
/// CV_8U, float16 CV_32F, and uint32 and 64-bit integers CV_64F.
/// Given a `dtype` to set, such as to "i8", the numbers keep their bits in a depth of their width.
Array read_npy(InputFile& file, std::string_view* dtype = nullptr);

struct NpyHeader {
  std::vector<int64_t> shape;
  std::string_view dtype;
  size_t number_bytes = 0;
  std::endian endian = std::endian::little;
  bool fortran_order = false;
};

// The two steps of read_npy(). With a smaller shape, the second reads the next part of an array.
NpyHeader read_npy_header(InputFile& file);
Array read_npy_numbers(InputFile& file, const NpyHeader& header, std::string_view* dtype = nullptr);

/// Writes a matrix of any type and commits. One channel gives the shape (height, width).
/// `dtype` is empty, or one that read_npy() set for such a matrix.
void write_npy(OutputFile& file, const cv::Mat& array, std::string_view dtype = {});

}  // namespace geoflow
