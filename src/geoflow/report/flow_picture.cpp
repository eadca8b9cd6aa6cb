#include "geoflow/report/flow_picture.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include "geoflow/core/flow_vector.h"
#include "geoflow/core/large_mat.h"

namespace geoflow {
namespace {

constexpr double kScaleQuantile = 0.99;
constexpr float kLeastScale = 1;
constexpr double kOverflowBrightness = 0.75;

/// A pure colour, and where it lies on the wheel, in steps from the rightward direction. Hues
/// that the eye tells apart well get more of the wheel.
struct Anchor {
  double step;
  double blue, green, red;
};
constexpr std::array<Anchor, 7> kWheel = {{{0, 0, 0, 1},
                                           {15, 0, 1, 1},
                                           {21, 0, 1, 0},
                                           {25, 1, 1, 0},
                                           {36, 1, 0, 0},
                                           {49, 1, 0, 1},
                                           {55, 0, 0, 1}}};

cv::Vec3d hue_of(const cv::Vec2d& flow) {
  const double turns = std::atan2(flow[1], flow[0]) / (2 * std::numbers::pi);
  const double step = (turns - std::floor(turns)) * kWheel.back().step;
  size_t next = 1;
  while (next + 1 < kWheel.size() && kWheel[next].step < step) ++next;
  const Anchor& from = kWheel[next - 1];
  const Anchor& to = kWheel[next];
  const double share = (step - from.step) / (to.step - from.step);
  return {std::lerp(from.blue, to.blue, share), std::lerp(from.green, to.green, share),
          std::lerp(from.red, to.red, share)};
}

cv::Vec3b colour_of(const cv::Vec2d& flow, double scale) {
  if (!is_known(flow)) return {0, 0, 0};
  const double saturation = cv::norm(flow) / scale;
  const cv::Vec3d white = cv::Vec3d::all(1);
  const cv::Vec3d hue = hue_of(flow);
  // The slack keeps a vector of exactly `scale`, rounded to a float, from counting as longer.
  const bool overflows = saturation > 1 + std::numeric_limits<float>::epsilon();
  return 255 * (overflows ? kOverflowBrightness * hue : white + saturation * (hue - white));
}

}  // namespace

float picture_scale(const cv::Mat& flow) {
  require_flow(flow);
  std::vector<float> lengths;
  lengths.reserve(flow.total());
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      const auto length = static_cast<float>(cv::norm(cv::Vec2d(flow.at<cv::Vec2f>(y, x))));
      if (std::isfinite(length)) lengths.push_back(length);
    }
  }
  if (lengths.empty()) return kLeastScale;
  const auto rank = lengths.begin() + static_cast<ptrdiff_t>(kScaleQuantile * lengths.size());
  std::nth_element(lengths.begin(), rank, lengths.end());
  // Where nearly all is at rest, the few vectors that move are the picture.
  const float scale = *rank > 0 ? *rank : *std::max_element(rank, lengths.end());
  return std::max(scale, kLeastScale);
}

cv::Mat flow_picture(const cv::Mat& flow, float scale) {
  require_flow(flow);
  if (!std::isfinite(scale) || scale < 0) {
    throw Error("the picture's scale is negative or not finite; give a length in pixels, or 0");
  }
  if (scale == 0) scale = picture_scale(flow);
  cv::Mat picture = large_mat(flow.size(), CV_8UC3);
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      picture.at<cv::Vec3b>(y, x) = colour_of(flow.at<cv::Vec2f>(y, x), scale);
    }
  }
  return picture;
}

}  // namespace geoflow
