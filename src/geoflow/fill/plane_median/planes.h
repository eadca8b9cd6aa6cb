#pragma once

#include "geoflow/fill/plane_median/neighbours.h"
#include "geoflow/fill/plane_median/tuning.h"

namespace geoflow {

/// Gives each patch the slope of a plane through it and those of its neighbours that lie on one,
/// and a trust that grows with their share. Samples that lie amid another surface, such as
/// background that a scanner saw past a near object, have few such neighbours. A relative
/// `step` marks inverse distances, among which those behind most neighbours are doubted further.
///
/// The fit starts from plain least squares, so a plane is found however steep it is, and is
/// reweighted. The last round also asks whether the neighbour's own plane passes through the
/// patch: a jump beside the last row of samples would otherwise pass for a slope.
void fit_planes(Context& context, const Neighbours& neighbours, const Weighting& weighting,
                StepSize step, float spacing, Patches& patches);

}  // namespace geoflow
