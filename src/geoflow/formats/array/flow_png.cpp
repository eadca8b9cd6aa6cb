#include "geoflow/formats/array/flow_png.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "geoflow/core/large_mat.h"
#include "geoflow/formats/image/png.h"
#include "geoflow/formats/message.h"

namespace geoflow {
namespace {

constexpr float kStepsPerPixel = 64;
constexpr float kDsecStepsPerPixel = 128;
constexpr float kZero = 32768;
/// TartanAir's other marks are of occlusions, where the flow is known.
constexpr ushort kTartanAirClipped = 200;

enum Channel { kRed, kGreen, kBlue };

cv::Vec2f offset_binary(ushort u, ushort v, float steps_per_pixel) {
  return {(u - kZero) / steps_per_pixel, (v - kZero) / steps_per_pixel};
}

/// The codes span the image's side, in both directions.
float share_of_side(ushort code, int side) {
  return static_cast<float>((2.0 * code / UINT16_MAX - 1) * (side - 1));
}

template <class Decode>
cv::Mat decode_pixels(const cv::Mat& rgb, Decode decode) {
  cv::Mat flow = large_mat(rgb.size(), CV_32FC2);
  const auto* in = rgb.ptr<cv::Vec3w>();
  std::transform(in, in + rgb.total(), flow.ptr<cv::Vec2f>(), decode);
  return flow;
}

ushort encode(float pixels) {
  return static_cast<ushort>(std::lrint(std::clamp(pixels * kStepsPerPixel + kZero, 0.F, 65535.F)));
}

}  // namespace

void check_flow_encoding(std::string_view encoding) {
  for (const std::string_view known : {"", "kitti", "vkitti", "tartanair", "dsec"}) {
    if (encoding == known) return;
  }
  throw Error("there is no encoding '" + printable(encoding) +
              "'; use kitti, vkitti, tartanair or dsec");
}

bool has_flags_in_blue(const cv::Mat& rgb) {
  return std::ranges::all_of(std::span(rgb.ptr<cv::Vec3w>(), rgb.total()),
                             [](const cv::Vec3w& pixel) { return pixel[kBlue] <= 1; });
}

cv::Mat decode_flow_png(const cv::Mat& rgb, std::string_view encoding, const Origin& origin) {
  if (rgb.type() != CV_16UC3) {
    origin.refuse(
        "not KITTI flow, which is a 16-bit colour PNG; give the flow, not a picture of it");
  }
  const cv::Vec2f unknown(NAN, NAN);
  if (encoding == "vkitti") {
    return decode_pixels(rgb, [&](const cv::Vec3w& pixel) {
      return pixel[kBlue] == 0 ? unknown
                               : cv::Vec2f(share_of_side(pixel[kRed], rgb.cols),
                                           share_of_side(pixel[kGreen], rgb.rows));
    });
  }
  if (encoding == "tartanair") {
    if (has_flags_in_blue(rgb)) {
      origin.warn("blue is 0 or 1 throughout, so this seems not to be TartanAir's encoding");
    }
    return decode_pixels(rgb, [&](const cv::Vec3w& pixel) {
      return pixel[kRed] == kTartanAirClipped
                 ? unknown
                 : offset_binary(pixel[kBlue], pixel[kGreen], kStepsPerPixel);
    });
  }
  const bool is_dsec = encoding == "dsec";
  if (encoding != "kitti" && origin.is_heard() && !has_flags_in_blue(rgb)) {
    origin.warn(std::string("read as ") + (is_dsec ? "DSEC" : "KITTI") +
                "'s flow, though the third channel is not 0 or 1; for Virtual KITTI or TartanAir, "
                "give --encoding vkitti or tartanair");
  }
  const float steps = is_dsec ? kDsecStepsPerPixel : kStepsPerPixel;
  return decode_pixels(rgb, [&](const cv::Vec3w& pixel) {
    return pixel[kBlue] == 0 ? unknown : offset_binary(pixel[kRed], pixel[kGreen], steps);
  });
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
