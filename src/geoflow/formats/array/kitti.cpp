#include "geoflow/formats/array/kitti.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "geoflow/core/large_mat.h"
#include "geoflow/formats/image/png.h"

namespace geoflow {
namespace {

constexpr float kStepsPerPixel = 64;
constexpr float kZero = 32768;

constexpr int kU = 0;
constexpr int kV = 1;
constexpr int kValid = 2;

float decode(ushort code) {
  return (code - kZero) / kStepsPerPixel;
}

ushort encode(float pixels) {
  return static_cast<ushort>(std::lrint(std::clamp(pixels * kStepsPerPixel + kZero, 0.F, 65535.F)));
}

}  // namespace

cv::Mat decode_kitti_flow(const cv::Mat& rgb, const Origin& origin) {
  if (rgb.type() != CV_16UC3) {
    origin.refuse(
        "not KITTI flow, which is a 16-bit colour PNG; give the flow, not a picture of it");
  }
  cv::Mat flow = large_mat(rgb.size(), CV_32FC2);
  const auto* in = rgb.ptr<cv::Vec3w>();
  std::transform(in, in + rgb.total(), flow.ptr<cv::Vec2f>(), [](const cv::Vec3w& pixel) {
    return pixel[kValid] > 0 ? cv::Vec2f(decode(pixel[kU]), decode(pixel[kV]))
                             : cv::Vec2f::all(std::numeric_limits<float>::quiet_NaN());
  });
  return flow;
}

int write_kitti_flow(OutputFile& file, const cv::Mat& flow) {
  int clamped = 0;
  cv::Mat coded = large_mat(flow.size(), CV_16UC3);  // As BGR.
  for (int y = 0; y < flow.rows; ++y) {
    const auto* in = flow.ptr<cv::Vec2f>(y);
    std::transform(in, in + flow.cols, coded.ptr<cv::Vec3w>(y), [&](const cv::Vec2f& vector) {
      const bool known = std::isfinite(vector[0]) && std::isfinite(vector[1]);
      if (known && std::max(std::abs(vector[0]), std::abs(vector[1])) > kZero / kStepsPerPixel) {
        ++clamped;
      }
      return known ? cv::Vec3w(1, encode(vector[1]), encode(vector[0])) : cv::Vec3w();
    });
  }
  write_png(file, coded);
  return clamped;
}

}  // namespace geoflow
