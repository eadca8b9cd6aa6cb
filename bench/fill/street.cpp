#include "bench/fill/street.h"

#include <cmath>
#include <opencv2/core.hpp>
#include <vector>

namespace geoflow::bench {
namespace {

// In metres from the camera: x to the right, y down, z ahead.
constexpr double kRoad = 1.6;
constexpr double kHalfWidth = 7;
constexpr double kLength = 45;
const cv::Vec3d kScanner(0.15, -0.1, 0);

struct Box {
  cv::Vec3d low;
  cv::Vec3d high;
  cv::Vec3d colour;
  double tile;  ///< The side of the squares of its pattern.
};

struct Hit {
  double depth = HUGE_VAL;
  const Box* box = nullptr;
  int axis = 0;  ///< Of the face's normal.
};

std::vector<Box> make_boxes(cv::RNG& random) {
  const auto colour = [&] {
    cv::Vec3d channels;
    for (double& channel : channels.val) channel = random.uniform(50.0, 230.0);
    return channels;
  };
  std::vector<Box> boxes = {
      {{-kHalfWidth, kRoad, 0}, {kHalfWidth, kRoad + 1, kLength}, {120, 120, 125}, 0.7},
      {{-kHalfWidth - 1, -50, 0}, {-kHalfWidth, kRoad, kLength}, colour(), 1.3},
      {{kHalfWidth, -50, 0}, {kHalfWidth + 1, kRoad, kLength}, colour(), 1.3},
      {{-50, -50, kLength}, {50, 50, kLength + 1}, colour(), 2.1}};
  for (int i = 0; i < 14; ++i) {
    const bool is_pole = i % 2 == 0;
    const double x = random.uniform(-kHalfWidth, kHalfWidth - 2);
    const double z = random.uniform(6.0, 30.0);
    const double width = is_pole ? 0.2 : random.uniform(0.6, 2.0);
    const double height = is_pole ? random.uniform(2.5, 5.0) : random.uniform(0.6, 2.2);
    boxes.push_back({{x, kRoad - height, z}, {x + width, kRoad, z + width}, colour(), 0.45});
  }
  return boxes;
}

/// The first box on a ray, whose direction has z = 1.
Hit cast(const std::vector<Box>& boxes, const cv::Vec3d& origin, const cv::Vec3d& direction) {
  Hit first;
  for (const Box& box : boxes) {
    Hit entry{0, &box};
    double exit = HUGE_VAL;
    for (int axis = 0; axis < 3; ++axis) {
      const double to_low = (box.low[axis] - origin[axis]) / direction[axis];
      const double to_high = (box.high[axis] - origin[axis]) / direction[axis];
      if (std::min(to_low, to_high) > entry.depth) entry = {std::min(to_low, to_high), &box, axis};
      exit = std::min(exit, std::max(to_low, to_high));
    }
    if (entry.depth <= exit && entry.depth < first.depth) first = entry;
  }
  return first;
}

cv::Vec3d colour_at(const Hit& hit, const cv::Vec3d& point) {
  uint64_t square = 1;
  for (const int axis : {(hit.axis + 1) % 3, (hit.axis + 2) % 3}) {
    square = (square + static_cast<uint64_t>(point[axis] / hit.box->tile + 1000)) * 2654435761U;
  }
  const double light = hit.axis == 0 ? 0.7 : 1;
  return hit.box->colour * light * (0.7 + 0.1 * static_cast<double>((square >> 20) % 5));
}

}  // namespace

Street make_street(cv::Size size, int beams, uint64_t seed) {
  cv::RNG random(seed);
  const std::vector<Box> boxes = make_boxes(random);
  const double focal = 0.7 * std::max(size.width, size.height);  // So every ray meets a box.
  const cv::Point2d centre(0.5 * size.width + 0.25, 0.4 * size.height + 0.25);
  const auto ray_through = [&](double x, double y) {
    return cv::Vec3d((x - centre.x) / focal, (y - centre.y) / focal, 1);
  };

  Street street{cv::Mat3b(size), cv::Mat1f(size), cv::Mat1f(size, NAN)};
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Hit hit = cast(boxes, {}, ray_through(x, y));
      street.depth(y, x) = static_cast<float>(hit.depth);
      street.image(y, x) =
          colour_at(hit, hit.depth * ray_through(x, y)) + cv::Vec3d::all(random.gaussian(2));
    }
  }

  for (int beam = 0; beam < beams; ++beam) {
    for (int x = beam % 3; x < size.width; x += 3) {
      cv::Vec3d ray = ray_through(x, (beam + 0.5) * size.height / beams);
      ray[1] *= std::hypot(1, ray[0]);  // A beam sweeps a cone.
      const cv::Vec3d point =
          kScanner + (cast(boxes, kScanner, ray).depth + random.gaussian(0.01)) * ray;
      const cv::Point pixel = centre + cv::Point2d(point[0], point[1]) * (focal / point[2]);
      if (cv::Rect({}, size).contains(pixel)) street.scan(pixel) = static_cast<float>(point[2]);
    }
  }
  return street;
}

}  // namespace geoflow::bench
