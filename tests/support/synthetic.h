#pragma once

/// Seeded images, motions and matches with known answers.

#include <cmath>
#include <functional>
#include <opencv2/core.hpp>
#include <vector>

#include "geoflow/core/plane.h"

namespace geoflow {

using Motion = std::function<cv::Vec2f(float x, float y)>;

inline Motion translation(float u, float v) {
  return [=](float /*x*/, float /*y*/) { return cv::Vec2f(u, v); };
}

/// Uniform noise from `low` to `high`.
inline cv::Mat noise(cv::Size size, int type, double low, double high, int seed = 1) {
  cv::Mat image(size, type);
  cv::Mat scalars = image.reshape(1);
  cv::RNG(seed).fill(scalars, cv::RNG::UNIFORM, low, high);
  return image;
}

/// A smooth colour texture, moved by exactly `shift`: a sum of waves needs no resampling.
inline cv::Mat waves(cv::Size size, cv::Vec2f shift = {}, int seed = 1) {
  cv::RNG random(seed);
  cv::Mat3f sum(size, cv::Vec3f::all(128));
  for (int wave = 0; wave < 12; ++wave) {
    const float kx = random.uniform(-0.6F, 0.6F);
    const float ky = random.uniform(-0.6F, 0.6F);
    const float phase = random.uniform(0.0F, 6.28F);
    cv::Vec3f colour;
    for (float& channel : colour.val) channel = random.uniform(2.0F, 16.0F);
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        sum(y, x) += colour * std::sin(kx * (x - shift[0]) + ky * (y - shift[1]) + phase);
      }
    }
  }
  cv::Mat image;
  sum.convertTo(image, CV_8U);
  return image;
}

/// Exact matches on a grid.
inline std::vector<cv::Vec4f> grid_matches(cv::Size size, int step, const Motion& motion) {
  std::vector<cv::Vec4f> matches;
  for (int y = std::min(step, size.height) / 2; y < size.height; y += step) {
    for (int x = std::min(step, size.width) / 2; x < size.width; x += step) {
      const cv::Vec2f flow = motion(x, y);
      matches.emplace_back(x, y, x + flow[0], y + flow[1]);
    }
  }
  return matches;
}

/// The endpoint error of each pixel; infinite where the flow is not finite.
inline cv::Mat1f errors(const cv::Mat2f& flow, const Motion& motion) {
  cv::Mat1f error(flow.size());
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      const double length = cv::norm(flow(y, x) - motion(x, y));
      error(y, x) = std::isfinite(length) ? length : INFINITY;
    }
  }
  return error;
}

inline double largest(const cv::Mat& values) {
  return cv::checkRange(values) ? cv::norm(values, cv::NORM_INF) : INFINITY;
}

inline bool same_bits(const cv::Mat& a, const cv::Mat& b) {
  return a.size == b.size && a.type() == b.type() &&
         std::memcmp(a.data, b.data, a.total() * a.elemSize()) == 0;
}

/// Every pixel of an image of that size, row by row.
inline std::vector<cv::Point> points(cv::Size size) {
  std::vector<cv::Point> all;
  all.reserve(size.area());
  for (int i = 0; i < size.area(); ++i) all.emplace_back(i % size.width, i / size.width);
  return all;
}

/// The nearest pixel inside the image.
template <class T>
T clamped(const cv::Mat_<T>& image, int x, int y) {
  return image(std::clamp(y, 0, image.rows - 1), std::clamp(x, 0, image.cols - 1));
}

/// The mean of the square of that side whose first pixel is (side x, side y).
inline cv::Vec3d block_mean(const cv::Mat3b& image, double x, double y, int side) {
  cv::Vec3d sum;
  for (const auto [i, j] : points({side, side})) {
    sum += cv::Vec3d(clamped(image, cvRound(side * x) + i, cvRound(side * y) + j));
  }
  return sum / (side * side);
}

inline cv::Mat1d scaled(const Plane<uint16_t>& plane, double unit) {
  cv::Mat1d values(plane.height(), plane.width());
  for (const auto [x, y] : points(values.size())) values(y, x) = plane[y][x] * unit;
  return values;
}

/// A view of a plane without its padding.
inline cv::Mat1f view(const Plane<float>& plane) {
  return {plane.height(), plane.width(), const_cast<float*>(plane[0]),
          plane.stride() * sizeof(float)};
}

inline Plane<float> to_plane(Arena& arena, const cv::Mat1f& values, int margin = 0) {
  Plane<float> plane(arena, values.cols, values.rows, margin);
  values.copyTo(view(plane));
  return plane;
}

}  // namespace geoflow
