#pragma once

#include "geoflow/fill/colours.h"

namespace geoflow {

/// At each pixel, a weighted mean of the samples' values and the same mean of their positions.
using LocalMeans = Planes<3>;
enum LocalMean { kValue, kCentroidX, kCentroidY };

/// A mean is the surface's value at the centroid, not at the pixel. This carries it there:
///
///   value(p) + slope(p) . (p - centroid(p))
///
/// Between neighbouring pixels of a plane, the change of value is slope . (change of centroid),
/// whatever the weights. The slope is the least-squares solution of those equations under the
/// geodesic kernel, without the jumps between surfaces. Unlike a fit to the samples' moments, it
/// needs no squared coordinates, so floats suffice in any image.
Plane<float> follow_slopes(Context& context, const Affinities& affinities, const LocalMeans& means);

}  // namespace geoflow
