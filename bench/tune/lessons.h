#pragma once

#include <vector>

#include "bench/tune/trials.h"
#include "geoflow/interpolate/vote.h"

namespace geoflow::bench {

/// One cell's vote. The motions are less the true one.
struct Lesson {
  std::vector<Offer> offers;
  float weight = 0;
};

/// Listens to the votes of the trials, each in one mirror image, and draws about `count` of them.
/// A weighted sum over the lessons estimates the sum of the trials' relative errors, in which a
/// cell counts by how much its choice matters.
std::vector<Lesson> draw_lessons(const std::vector<Trial>& trials, int count, int seed);

}  // namespace geoflow::bench
