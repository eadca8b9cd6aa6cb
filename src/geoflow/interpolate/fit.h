#pragma once

#include "geoflow/filter/affinities.h"
#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// What a fit takes from each cell.
struct FitData {
  Plane<float> weight;  ///< From 0 to about 10.
  Plane<float> u, v;    ///< The motion of its centre.
  /// In px^2: draws the slopes of the cell's own model towards zero. Empty fits translations.
  Plane<float> ridge;
};

/// Gives each cell p the affine model m that minimises
///
///   sum over the cells q of w(p, q) * weight(q) * (|m(q) - motion(q)|^2 + ridge(p) |slopes|^2)
///
/// with w as in the geodesic filter. One pass of the filter over the moments gives every cell its
/// normal equations. A cell that no weight reaches keeps its model.
void fit_models(Context& context, const Affinities& affinities, const FitData& data,
                Models& models);

}  // namespace geoflow
