#pragma once

#include "geoflow/core/plane.h"

namespace geoflow {

/// Of the longer half of a split row.
inline int half_width(int width) {
  return (width + 1) / 2;
}

/// The most recent rows of several fields, each row split into its even and its odd columns.
/// Red-black relaxation then updates whole vectors, and the rows stay in the cache.
///
/// Pixel x is element x / 2 of the half with parity x % 2. For element i of the half with parity
/// p, the left and right neighbours are elements i + p - 1 and i + p of the other half.
template <class T>
class SplitRows {
 public:
  /// One row: all its fields, and both halves of each.
  struct Row {
    T* operator()(int field, int parity) const { return start + (2 * field + parity) * stride; }

    T* start;
    ptrdiff_t stride;
  };

  /// Keeps `depth` rows of an image `width` pixels wide. All values start as zero.
  SplitRows(Arena& arena, int width, int fields, int depth)
      : stride_(static_cast<int>(round_up(half_width(width), kVector)) + kVector),
        rows_(arena, 2 * fields * stride_, depth) {}

  /// Row y, which shares its place with row y - depth. y is at least -depth.
  Row operator[](int y) { return {rows_[(y + rows_.height()) % rows_.height()], stride_}; }

 private:
  static constexpr int kVector = kMaxLanes * sizeof(float) / sizeof(T);

  int stride_;  ///< Neighbouring halves share one vector of padding.
  Plane<T> rows_;
};

using FloatRow = SplitRows<float>::Row;

}  // namespace geoflow
