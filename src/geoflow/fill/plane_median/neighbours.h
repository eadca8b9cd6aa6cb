#pragma once

#include "geoflow/fill/plane_median/patches.h"

namespace geoflow {

/// The patches' Voronoi regions, in cells, and which of them touch. Unlike the k nearest, a
/// patch's neighbours lie on all sides of it, however the samples are spread: across the gap
/// between two rows of a scanner as well as along them.
struct Neighbours {
  /// The few patches that have more neighbours lose the rest.
  static constexpr int kMost = 16;

  Plane<int32_t> owner;   ///< Each cell's nearest patch, or one nearly as near.
  Plane<int32_t> counts;  ///< One row: how many neighbours each patch has.
  Plane<int32_t> lists;   ///< lists[k][i] is neighbour k of patch i, for k below its count.
};

Neighbours find_neighbours(Context& context, const Patches& patches);

}  // namespace geoflow
