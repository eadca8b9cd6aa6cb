#pragma once

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// How each sample compares with others, at any density. Cells without a sample have zeros.
struct Agreement {
  /// From 0 to 1: how like its motion is to those of the 8 next samples along the Z-order curve,
  /// and of 8 that lie some tens of samples away.
  Plane<float> near, far;
  Plane<float> spacing;  ///< The harmonic mean of its squared distances to the former, in px^2.
};

Agreement neighbour_agreement(Context& context, const Samples& samples);

}  // namespace geoflow
