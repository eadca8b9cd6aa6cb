#pragma once

#include "geoflow/fill/vote/neighbours.h"
#include "geoflow/fill/vote/tuning.h"

namespace geoflow {

/// The pixels of a square of this side share their voters.
constexpr int kTileSide = 4;

/// Everything that decides a vote.
struct Ballot {
  const CellGrid& grid;
  const Colours& colours;
  const Patches& patches;
  const Neighbours& neighbours;
  Voting voting;
  StepSize step;
  float spacing;
  float lowest;   ///< No result is below this,
  float highest;  ///< or above this.
};

/// How divided the votes were at each pixel.
struct Dissent {
  Plane<float> spread;  ///< Their mean distance from the result. Above 0.
  Plane<float> lowest;
  Plane<float> highest;
};

/// Replaces the geodesic vote in `values` by the soft weighted median of itself and the planes of
/// the patches around each pixel. Those are the owners of its tile, and their
/// neighbours. Rows come back extended. `dissent` may be null.
void count_votes(Context& context, const Ballot& ballot, Plane<float>& values, Dissent* dissent);

}  // namespace geoflow
