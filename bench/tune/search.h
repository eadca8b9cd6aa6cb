#pragma once

#include "bench/tune/constants.h"
#include "bench/tune/trials.h"

namespace geoflow::bench {

/// Lowers the trials' errors by simultaneous perturbation (Spall, 1992). Each step scales all
/// constants at once, up or down at random, runs a few trials with that change and its opposite,
/// and moves towards the better. It leaves the constants at their mean over the last half.
void search_constants(const std::vector<Trial>& trials, const Constants& constants, int steps);

/// Scales each constant by a random factor of up to 1.5 either way, so that a search starts without
/// what an earlier one learnt.
void scramble(const Constants& constants, int seed);

}  // namespace geoflow::bench
