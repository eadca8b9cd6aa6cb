#pragma once

#include "geoflow/filter/affinities.h"
#include "geoflow/interpolate/cells.h"

namespace geoflow {

struct FitOptions {
  bool affine = true;    ///< False fits translations.
  float own_weight = 1;  ///< The share of its weight that a sample has in its own cell.
  bool use_prior =
      false;  ///< Whether the slopes, and the models with little support, lean on the old ones.
};

/// Replaces each cell's model by the weighted least-squares fit to all samples, each weighted by
/// `weights` times its geodesic affinity to the cell. One pass of the filter over the samples'
/// moments gives every cell its normal equations. A cell that no weight reaches keeps its model.
void fit_models(Context& context, const Affinities& affinities, const Samples& samples,
                const Plane<float>& weights, const Plane<float>& mass, const FitOptions& options,
                Models& models);

}  // namespace geoflow
