#pragma once

#include <opencv2/core/types.hpp>
#include <string>
#include <vector>

namespace geoflow::bench {

struct Axis {
  std::string label;
  bool logarithmic = false;  ///< A linear axis starts at 0.
};

/// Points joined by a line, with the name beside the last. Points that are not above 0 on a
/// logarithmic axis, or not finite, are left out.
struct Series {
  std::string name;
  std::vector<cv::Point2d> points = {};
  bool ours = false;  ///< Ours are drawn in blues and filled, peers in warm colours and hollow.
};

struct Plot {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series = {};
};

std::string to_svg(const Plot& plot);

}  // namespace geoflow::bench
