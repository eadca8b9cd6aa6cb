#pragma once

#include "geoflow/filter/geodesic_filter.h"
#include "geoflow/interpolate/cells.h"

namespace geoflow::moments {

/// The channels of an affine fit: a sample's weight times these products of its position (x, y)
/// and its motion (u, v). kSquare is u * u + v * v.
enum Channel { kOne, kX, kY, kXX, kXY, kYY, kU, kXU, kYU, kV, kXV, kYV, kSquare, kCount };

constexpr int kStride = pixel_stride(kCount);

/// Positions count from the middle of the filter's block, since x * x from a distant origin would
/// cancel in floats. This is the position of cell i's centre.
constexpr float position(int i) {
  return (static_cast<float>(i % kFilterBlock) - (kFilterBlock - 1) / 2.0F) * kCellSize;
}

/// This share of x * x + y * y outweighs the rounding errors of a covariance. As part of the ridge,
/// it keeps a fit regular far from its samples.
constexpr float kRoundingShare = 2e-5F;

/// Restates the moments of `count` cells about the middle of another block.
inline void rebase(float* sums, int count, int blocks_right, int blocks_down) {
  const auto dx = static_cast<float>(-blocks_right * kFilterBlock * kCellSize);
  const auto dy = static_cast<float>(-blocks_down * kFilterBlock * kCellSize);
  for (float* m = sums; count > 0; --count, m += kStride) {
    const float x = m[kX] + dx * m[kOne];
    const float y = m[kY] + dy * m[kOne];
    m[kXX] += dx * (m[kX] + x);
    m[kXY] += dx * m[kY] + dy * x;
    m[kYY] += dy * (m[kY] + y);
    m[kX] = x;
    m[kY] = y;
    m[kXU] += dx * m[kU];
    m[kYU] += dy * m[kU];
    m[kXV] += dx * m[kV];
    m[kYV] += dy * m[kV];
  }
}

}  // namespace geoflow::moments
