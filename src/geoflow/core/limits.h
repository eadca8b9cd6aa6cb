#pragma once

#include <cstdint>

namespace geoflow {

/// The most pixels in an image: four 8K frames. Any byte offset into a float plane fits an int.
constexpr int64_t kMaxPixels = int64_t{1} << 27;

/// The longest side of an image. Float coordinates still resolve 1/128 pixel there.
constexpr int kMaxSide = 1 << 16;

/// The most matches in one call: one at every pixel of the largest image.
constexpr int64_t kMaxMatches = kMaxPixels;

/// The largest magnitude of a coordinate or a flow, in pixels. Weighted sums of its square stay
/// finite in floats.
constexpr float kMaxCoordinate = 1e7F;

constexpr int kMaxThreads = 1024;

}  // namespace geoflow
