#pragma once

/// Files built byte by byte from the formats' specifications, without the project's writers.

#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace geoflow::test {

/// The elements of a continuous matrix.
std::string bytes_of(const cv::Mat& mat);

/// `shape` is the text between the brackets.
std::string npy_file(const std::string& descr, const std::string& shape, const std::string& data,
                     bool fortran_order = false);

/// A ZIP archive of files named NAME.npy.
std::string npz_file(const std::vector<std::pair<std::string, std::string>>& arrays, bool deflated);

/// A TIFF directory with a width and this orientation.
std::string exif_block(int orientation, bool big_endian);

std::string flo_file(int32_t width, int32_t height, const std::string& data);

/// ASCII or Latin-1 text in UTF-16 or UTF-32.
std::string widen(std::string_view text, int unit_bytes, bool big_endian, bool with_mark);

std::string png_chunk(std::string_view type, std::string_view data);

/// The signature and the header.
std::string png_start(uint32_t width, uint32_t height, int bits, int colour_type,
                      bool interlaced = false);

/// The chunks that hold the filtered rows and end the file.
std::string png_end(std::string_view filtered_rows);

}  // namespace geoflow::test
