#pragma once

#include "geoflow/filter/affinities.h"
#include "geoflow/frame/half_frame.h"
#include "geoflow/interpolate/cells.h"
#include "geoflow/interpolate/tuning.h"

namespace geoflow {

/// How likely each step between two cell centres is to leave an object: the edge map summed along
/// it, plus a little of the change in colour. With no edge map, much more of that change.
/// Both are multiplied by `firmness`.
Steps edge_costs(Context& context, const HalfFrame& frame, const cv::Mat& edges, float firmness);

/// exp(-cost) for each step, with the cost that `kernel` gives it, at most kMaxStepCost. Edges
/// and boundaries count less where the `density` of samples is low, so that a fit draws on enough.
Affinities cell_affinities(Context& context, const Steps& edges, const Steps& boundaries,
                           const Plane<float>& density, const Kernel& kernel);

}  // namespace geoflow
