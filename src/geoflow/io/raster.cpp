#include "geoflow/io/raster.h"

#include <algorithm>
#include <cstdint>

namespace geoflow {

cv::Mat read_raster(InputFile& file, cv::Size size, int type, std::endian order) {
  const size_t bytes = static_cast<size_t>(size.area()) * CV_ELEM_SIZE(type);
  file.require(bytes);
  cv::Mat mat = large_mat(size, type);
  file.read_exactly(mat.data, bytes);
  if (order != std::endian::native) {
    const size_t step = mat.elemSize1();
    for (uchar* at = mat.data; at < mat.data + bytes; at += step) std::reverse(at, at + step);
  }
  return mat;
}

cv::Mat to_floats(const cv::Mat& mat) {
  const auto to_float = [](auto number) { return static_cast<float>(number); };
  switch (mat.depth()) {
    case CV_8U:
      return map_numbers<uint8_t>(mat, to_float);
    case CV_8S:
      return map_numbers<int8_t>(mat, to_float);
    case CV_16U:
      return map_numbers<uint16_t>(mat, to_float);
    case CV_16S:
      return map_numbers<int16_t>(mat, to_float);
    case CV_32S:
      return map_numbers<int32_t>(mat, to_float);
    case CV_64F:
      return map_numbers<double>(mat, to_float);
    default:
      return mat;
  }
}

}  // namespace geoflow
