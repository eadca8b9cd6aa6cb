#include "geoflow/inputs/map_size.h"

#include <algorithm>
#include <cmath>

namespace geoflow {

bool fits_guide(cv::Size map, cv::Size guide) {
  constexpr double kShapeTolerance = 0.02;
  if (map.empty() || map.width > guide.width || map.height > guide.height) return false;
  const double across = static_cast<double>(guide.width) / map.width;
  const double down = static_cast<double>(guide.height) / map.height;
  if (std::max(across, down) <= (1 + kShapeTolerance) * std::min(across, down)) return true;
  // In a tiny map, the rounding after a division by a whole factor is more than that.
  const double factor = std::round(guide.width > guide.height ? across : down);
  return std::abs(guide.width / factor - map.width) < 1 &&
         std::abs(guide.height / factor - map.height) < 1;
}

}  // namespace geoflow
