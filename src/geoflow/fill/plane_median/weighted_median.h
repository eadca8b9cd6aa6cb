#pragma once

#include "geoflow/fill/plane_median/neighbours.h"
#include "geoflow/fill/plane_median/tuning.h"

namespace geoflow {

/// The pixels of a square of this side share their candidate patches.
constexpr int kTileSide = 4;

/// Everything that decides the median.
struct MedianInputs {
  const CellGrid& grid;
  const Colours& colours;
  const Patches& patches;
  const Neighbours& neighbours;
  Weighting weighting;
  StepSize step;
  float spacing;
  float lowest;   ///< No result is below this,
  float highest;  ///< or above this.
};

/// How far the candidates lay apart at each pixel.
struct Dispersion {
  Plane<float> spread;  ///< Their mean distance from the result. Above 0.
  Plane<float> lowest;
  Plane<float> highest;
};

/// Replaces the geodesic mean in `values` by the soft weighted median of itself and the planes of
/// the patches around each pixel. Those are the owners of its tile, and their
/// neighbours. Rows come back extended. `dispersion` may be null.
void median_of_planes(Context& context, const MedianInputs& inputs, Plane<float>& values,
                      Dispersion* dispersion);

}  // namespace geoflow
