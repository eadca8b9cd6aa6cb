#pragma once

#include "geoflow/filter/affinities.h"
#include "geoflow/interpolate/cells.h"

namespace geoflow {

struct FitOptions {
  bool affine = true;          ///< False fits translations.
  bool leave_out_own = false;  ///< Fits each cell without its own sample, in order to judge that.
};

/// Replaces each cell's model by the weighted least-squares fit to all samples, each weighted by
/// `weights` times its geodesic affinity to the cell. One pass of the filter over the samples'
/// moments gives every cell its normal equations. A cell that no weight reaches keeps its model.
/// `first_weights` are only summed, into Models::company.
void fit_models(Context& context, const Affinities& affinities, const Samples& samples,
                const Plane<float>& weights, const Plane<float>& first_weights,
                const FitOptions& options, Models& models);

}  // namespace geoflow
