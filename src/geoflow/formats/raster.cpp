#include "geoflow/formats/raster.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace geoflow {
namespace {

float half_to_float(uint16_t bits) {
  const int exponent = bits >> 10 & 31;
  const auto fraction = static_cast<float>(bits & 1023);
  const float not_finite = fraction == 0 ? INFINITY : NAN;
  const float finite =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
  return (exponent == 31 ? not_finite : finite) * (bits >> 15 != 0 ? -1.F : 1.F);
}

}  // namespace

cv::Mat read_raster(InputFile& file, cv::Size size, int type, std::endian order) {
  const size_t bytes = static_cast<size_t>(size.width) * size.height * CV_ELEM_SIZE(type);
  file.require(bytes);
  cv::Mat mat = large_mat(size, type);
  file.read_exactly(mat.data, bytes);
  if (order != std::endian::native) {
    const size_t step = mat.elemSize1();
    for (uchar* at = mat.data; at < mat.data + bytes; at += step) std::reverse(at, at + step);
  }
  return mat;
}

bool are_identical(const cv::Mat& a, const cv::Mat& b) {
  if (a.size() != b.size() || a.type() != b.type()) return false;
  for (int y = 0; y < a.rows; ++y) {
    const uchar* row = a.ptr(y);
    if (row != b.ptr(y) && !std::equal(row, row + a.cols * a.elemSize(), b.ptr(y))) return false;
  }
  return true;
}

cv::Mat to_floats(const cv::Mat& mat) {
  if (mat.depth() == CV_32F) return mat;
  if (mat.depth() == CV_16F) return map_numbers<uint16_t>(mat, half_to_float);
  return with_number_type(mat.depth(), [&]<class Number>(Number /*zero*/) {
    return map_numbers<Number>(mat, [](Number number) { return static_cast<float>(number); });
  });
}

cv::Mat pick_channels(const cv::Mat& mat, std::initializer_list<int> channels) {
  cv::Mat picked = large_mat(mat.size(), CV_MAKETYPE(mat.depth(), std::ssize(channels)));
  const size_t pixel_bytes = mat.elemSize();
  with_number_type(mat.depth() == CV_16F ? CV_16U : mat.depth(), [&](auto zero) {
    uchar* out = picked.data;
    for (int y = 0; y < mat.rows; ++y) {
      const uchar* in = mat.ptr(y);
      for (int x = 0; x < mat.cols; ++x, in += pixel_bytes) {
        for (const int channel : channels) {
          std::memcpy(out, in + channel * sizeof zero, sizeof zero);
          out += sizeof zero;
        }
      }
    }
  });
  return picked;
}

cv::Mat without_alpha(const cv::Mat& image) {
  if (image.channels() == 2) return pick_channels(image, {0});
  return image.channels() == 4 ? pick_channels(image, {0, 1, 2}) : image;
}

cv::Mat swap_red_and_blue(const cv::Mat& image) {
  if (image.channels() == 3) return pick_channels(image, {2, 1, 0});
  return image.channels() == 4 ? pick_channels(image, {2, 1, 0, 3}) : image;
}

}  // namespace geoflow
