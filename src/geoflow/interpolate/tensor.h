#pragma once

#include <cstdint>
#include <opencv2/core/types.hpp>

#include "geoflow/core/plane.h"

namespace geoflow {

/// One row of a Tensor.
struct TensorRow {
  /// The words that hold the channels 2 i, in their lower byte, and 2 i + 1.
  uint16_t* operator[](int i) const { return words + i * stride; }

  uint16_t* words = nullptr;
  ptrdiff_t stride = 0;
  int channels = 0;
};

/// An even number of channels on a grid, each a number from 0 to 127. It starts uninitialised.
class Tensor {
 public:
  Tensor() = default;
  Tensor(Arena& arena, cv::Size size, int channels)
      : size_(size),
        channels_(channels),
        words_(Plane<uint16_t>::uninitialised(arena, size.width, size.height * channels / 2)) {}

  cv::Size size() const { return size_; }
  int channels() const { return channels_; }
  TensorRow operator[](int y) { return {words_[y * channels_ / 2], words_.stride(), channels_}; }

 private:
  cv::Size size_;
  int channels_ = 0;
  Plane<uint16_t> words_;
};

}  // namespace geoflow
