#pragma once

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// How well each sample agrees with its neighbours, from below 0 to about 1.
///
/// Those are the samples of the eight cells two steps away, and an absent one counts as neither
/// for nor against. As far as the `density` is too low to expect any there, the nearest samples
/// stand in for them, however far away.
Plane<float> neighbour_agreement(Context& context, const Samples& samples,
                                 const Plane<float>& density);

}  // namespace geoflow
