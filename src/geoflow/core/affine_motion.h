#pragma once

#include <opencv2/core/mat.hpp>

namespace geoflow {

/// The motion (u + ux x + uy y, v + vx x + vy y) of the pixel (x, y).
struct AffineMotion {
  cv::Vec2f at(float x, float y) const { return {u + ux * x + uy * y, v + vx * x + vy * y}; }

  float u = 0, v = 0, ux = 0, uy = 0, vx = 0, vy = 0;
};

}  // namespace geoflow
