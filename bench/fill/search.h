#pragma once

#include <functional>
#include <vector>

namespace geoflow::bench {

/// Positive parameters with a locally least `cost`. From `start` it moves to the best neighbour,
/// diagonal ones included, on a lattice of factors of 2 and then of sqrt(2), until none is better.
/// No parameter ends further than a factor of 256 from its start.
std::vector<double> search_parameters(
    const std::vector<double>& start,
    const std::function<double(const std::vector<double>&)>& cost);

}  // namespace geoflow::bench
