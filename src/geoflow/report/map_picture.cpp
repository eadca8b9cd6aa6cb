#include "geoflow/report/map_picture.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "geoflow/error.h"

namespace geoflow {
namespace {

/// One value in so many lies beyond each end of the colours.
constexpr ptrdiff_t kValuesPerOutlier = 100;

/// Evenly spaced colours, as blue, green and red.
constexpr std::array<std::array<double, 3>, 7> kRamp = {{{110, 20, 40},
                                                         {240, 110, 50},
                                                         {215, 205, 30},
                                                         {90, 235, 110},
                                                         {50, 220, 240},
                                                         {25, 110, 245},
                                                         {15, 10, 150}}};

cv::Vec3b colour_at(double share) {
  const double place = std::clamp(share, 0.0, 1.0) * (kRamp.size() - 1);
  const size_t below = std::min(static_cast<size_t>(place), kRamp.size() - 2);
  cv::Vec3b colour;
  for (int c = 0; c < 3; ++c) {
    colour[c] = cv::saturate_cast<uint8_t>(
        std::lerp(kRamp[below][c], kRamp[below + 1][c], place - static_cast<double>(below)));
  }
  return colour;
}

}  // namespace

cv::Mat map_picture(const cv::Mat& map, bool depth) {
  if (map.empty() || map.dims != 2 || map.type() != CV_32FC1) {
    throw Error("false colour shows one float32 a pixel; give a map with one channel");
  }
  cv::Mat1f shades = map.clone();
  std::vector<float> known;
  for (float& shade : shades) {
    if (depth) shade = -std::log(shade);
    if (std::isfinite(shade)) known.push_back(shade);
  }
  cv::Mat3b picture(map.size(), cv::Vec3b());
  if (known.empty()) return picture;

  const auto ranked = [&](ptrdiff_t rank) {
    std::ranges::nth_element(known, known.begin() + rank);
    return double{known[rank]};
  };
  ptrdiff_t outliers = std::ssize(known) / kValuesPerOutlier;
  if (ranked(outliers) == ranked(std::ssize(known) - 1 - outliers)) outliers = 0;
  const double low = ranked(outliers);
  const double range = ranked(std::ssize(known) - 1 - outliers) - low;
  std::transform(shades.begin(), shades.end(), picture.begin(), [&](float shade) {
    if (!std::isfinite(shade)) return cv::Vec3b();
    return colour_at(range > 0 ? (shade - low) / range : 0.5);
  });
  return picture;
}

}  // namespace geoflow
