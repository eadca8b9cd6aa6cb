#pragma once

#include "geoflow/fill/plane_median/weighted_median.h"

namespace geoflow {

/// Replaces each value by the soft median of 3 x 3 taps around it, weighted by their likeness in
/// colour. That straightens the borders between surfaces. Rows must be extended, and stay so.
void median_of_similar(Context& context, const MedianInputs& inputs, Plane<float>& values);

/// Moves the mean of `values` over each cell of a small map towards the cell's patch, by `gain`
/// times the difference. Pixels move in proportion to the spread of their candidates, and stay
/// within them. So a pixel of the map that straddles a jump tells how much of it lies on each side.
void match_cell_means(Context& context, const MedianInputs& inputs, const Dispersion& dispersion,
                      float gain, Plane<float>& values);

/// Interpolates between the cells' owners, in place of the median: linearly, but not across a jump.
/// Rows come back extended.
Plane<float> enlarge_patches(Context& context, const MedianInputs& inputs);

}  // namespace geoflow
