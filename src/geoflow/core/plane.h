#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "geoflow/core/arena.h"
#include "geoflow/core/pages.h"

namespace geoflow {

/// The most floats in a vector, on any instruction set.
constexpr int kMaxLanes = 16;

/// A two-dimensional array in an arena, laid out so that kernels need no code for the ends of
/// rows: each row is padded to whole vectors, with one more vector before and after it.
/// `margin` further rows lie above and below. Everything, padding included, starts as zero.
template <class T>
class Plane {
 public:
  Plane() = default;
  Plane(Arena& arena, int width, int height, int margin = 0)
      : Plane(arena, width, height, margin, Uninitialised{}) {
    std::memset(block_.get(), 0, block_.get_deleter().bytes);
  }

  /// For large planes whose every element is written before it is read.
  static Plane uninitialised(Arena& arena, int width, int height, int margin = 0) {
    return Plane(arena, width, height, margin, Uninitialised{});
  }

  int width() const { return width_; }
  int height() const { return height_; }
  /// Elements from one row to the next.
  ptrdiff_t stride() const { return stride_; }
  bool empty() const { return origin_ == nullptr; }

  T* operator[](int y) { return origin_ + y * stride_; }
  const T* operator[](int y) const { return origin_ + y * stride_; }

  /// Zeroes row `y`, padding included. That lets a loop's threads share the zeroing of a plane.
  void clear_row(int y) { std::fill_n((*this)[y] - kPadding, stride_, T{}); }

  /// Repeats the ends of row `y` into its padding.
  void extend_row(int y) {
    T* row = (*this)[y];
    std::fill(row - kPadding, row, row[0]);
    std::fill(row + width_, row + stride_ - kPadding, row[width_ - 1]);
  }

  /// Repeats the first and the last row, padding included, into the margin.
  void extend_margin() {
    for (int i = 1; i <= margin_; ++i) {
      std::copy_n((*this)[0] - kPadding, stride_, (*this)[-i] - kPadding);
      std::copy_n((*this)[height_ - 1] - kPadding, stride_, (*this)[height_ - 1 + i] - kPadding);
    }
  }

 private:
  /// Narrow types get more, since a lane may take several of their elements.
  static constexpr int kPadding = std::max<int>(kMaxLanes, kMaxLanes * sizeof(float) / sizeof(T));

  struct Uninitialised {};

  Plane(Arena& arena, int width, int height, int margin, Uninitialised /*tag*/)
      : width_(width),
        height_(height),
        margin_(margin),
        stride_(static_cast<ptrdiff_t>(round_up(width, kPadding)) + 2 * kPadding),
        block_(arena.allocate(sizeof(T) * stride_ * (height + 2 * margin))),
        origin_(reinterpret_cast<T*>(block_.get()) + margin * stride_ + kPadding) {}

  int width_ = 0;
  int height_ = 0;
  int margin_ = 0;
  ptrdiff_t stride_ = 0;
  Arena::Block block_;
  T* origin_ = nullptr;
};

/// The intensity of one step of a plane of luminance. Sixteen bits halve the memory traffic of
/// floats, and one gather fetches two neighbours.
constexpr float kLuminanceUnit = 1.0F / 256;

}  // namespace geoflow
