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

// The channels of the BGR image.
constexpr int kValid = 0;
constexpr int kV = 1;
constexpr int kU = 2;

float decode(ushort code) {
  return (code - kZero) / kStepsPerPixel;
}

ushort encode(float pixels) {
  return static_cast<ushort>(std::lrint(std::clamp(pixels * kStepsPerPixel + kZero, 0.F, 65535.F)));
}

}  // namespace

cv::Mat read_kitti_flow(InputFile& file) {
  const cv::Mat coded = read_png(file);
  if (coded.type() != CV_16UC3) {
    file.refuse("not KITTI flow, which is a 16-bit colour PNG; give the flow, not a picture of it");
  }
  cv::Mat flow = large_mat(coded.size(), CV_32FC2);
  const auto* in = coded.ptr<cv::Vec3w>();
  std::transform(in, in + coded.total(), flow.ptr<cv::Vec2f>(), [](const cv::Vec3w& pixel) {
    return pixel[kValid] > 0 ? cv::Vec2f(decode(pixel[kU]), decode(pixel[kV]))
                             : cv::Vec2f::all(std::numeric_limits<float>::quiet_NaN());
  });
  return flow;
}

void write_kitti_flow(OutputFile& file, const cv::Mat& flow) {
  cv::Mat coded = large_mat(flow.size(), CV_16UC3);
  for (int y = 0; y < flow.rows; ++y) {
    const auto* in = flow.ptr<cv::Vec2f>(y);
    std::transform(in, in + flow.cols, coded.ptr<cv::Vec3w>(y), [](const cv::Vec2f& vector) {
      const bool known = std::isfinite(vector[0]) && std::isfinite(vector[1]);
      return known ? cv::Vec3w(1, encode(vector[1]), encode(vector[0])) : cv::Vec3w();
    });
  }
  write_png(file, coded);
}

}  // namespace geoflow
