#pragma once

#include <functional>

#include "geoflow/core/context.h"
#include "geoflow/filter/affinities.h"

namespace geoflow {

/// How a pixel combines what reaches it through its row and through its column.
enum class BranchRule {
  heavier,  ///< The one with more weight in channel 0: the paper's optimal tree.
  average,  ///< Their mean, which makes the filter linear.
};

/// Floats from one pixel of a row to the next: the channels, padded to whole vectors.
constexpr int pixel_stride(int channels) {
  return channels <= 4 ? 4 : channels <= 8 ? 8 : static_cast<int>(round_up(channels, kMaxLanes));
}

/// Side of the square blocks that FilterSpec::rebase speaks of, in pixels of the field.
constexpr int kFilterBlock = 64;

/// Below this sum of weights, the weighted values beside it have lost digits to underflow.
constexpr float kLeastWeight = 1e-25F;

struct FilterSpec {
  int channels = 1;
  BranchRule rule = BranchRule::average;
  float own_weight = 1;  ///< w(p, p). Below 1, a sample is compared with its surroundings.

  /// Optional, for channels that hold moments about their block's own origin, which keeps them
  /// precise in large images. Must restate the sums of `count` pixels for the block that lies
  /// (dx, dy) blocks further on.
  std::function<void(float* sums, int count, int dx, int dy)> rebase = nullptr;
};

/// Writes row y's samples, pixel_stride() apart, over zeros. Called twice for each row.
using RowSource = std::function<void(int y, float* samples)>;
/// Receives row y's sums, in the same layout and followed by zeros up to a multiple of kMaxLanes
/// pixels. Called once for each row, in no particular order.
using RowSink = std::function<void(int y, const float* sums)>;

/// Spreads every sample along the geodesics of an image:
///
///   sums(p) = sum over q of w(p, q) * samples(q)
///
/// where w multiplies the affinities along monotone paths from q to p. Four recursive scans, one
/// for each quadrant, make that O(pixels * channels) however many samples are non-zero. After
/// Mozerov, Yang and van de Weijer, "Sparse data interpolation using the geodesic distance
/// affinity space"; docs/method.md has the recursion.
///
/// Rows stream through `source` and `sink` while they are in the cache. The downward and the
/// upward scans run side by side, so both are called from two threads at once.
void geodesic_filter(Context& context, const Affinities& affinities, const FilterSpec& spec,
                     const RowSource& source, const RowSink& sink);

}  // namespace geoflow
