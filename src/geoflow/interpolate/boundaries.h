#pragma once

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// For each cell, the geodesically nearest sample, as its offset y * stride + x in a cell plane.
/// A sample of little weight counts as further away. Two raster sweeps approximate the distances.
Plane<int32_t> nearest_samples(Context& context, const Steps& edges, const Plane<float>& weights);

/// Marks each step from 0 to 1 by how unlike the nearest samples of its two cells move. Across a
/// gap between two motions this puts one sharp boundary, on the strongest edge.
void mark_boundaries(Context& context, const Samples& samples, const Plane<int32_t>& nearest,
                     Steps& boundaries);

}  // namespace geoflow
