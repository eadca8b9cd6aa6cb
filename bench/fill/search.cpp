#include "bench/fill/search.h"

#include <cmath>
#include <cstdlib>
#include <map>

namespace geoflow::bench {
namespace {

/// For each parameter, how many factors of sqrt(2) it is from its start.
using Place = std::vector<int>;

constexpr int kFarthest = 16;

/// Includes the centre.
std::vector<Place> neighbours(const Place& centre, int step) {
  std::vector<Place> places = {centre};
  for (size_t axis = 0; axis < centre.size(); ++axis) {
    for (Place place : std::vector<Place>(places)) {
      for (const int move : {-step, step}) {
        place[axis] = centre[axis] + move;
        if (std::abs(place[axis]) <= kFarthest) places.push_back(place);
      }
    }
  }
  return places;
}

}  // namespace

std::vector<double> search_parameters(
    const std::vector<double>& start,
    const std::function<double(const std::vector<double>&)>& cost) {
  if (start.empty()) return {};
  const auto parameters_at = [&](const Place& place) {
    std::vector<double> parameters = start;
    for (size_t i = 0; i < place.size(); ++i) parameters[i] *= std::exp2(place[i] / 2.0);
    return parameters;
  };
  std::map<Place, double> costs;
  Place best(start.size(), 0);
  for (const int step : {2, 1}) {
    for (Place centre; centre != best;) {
      centre = best;
      for (const Place& place : neighbours(centre, step)) {
        if (!costs.contains(place)) costs[place] = cost(parameters_at(place));
        if (costs[place] < costs[best]) best = place;
      }
    }
  }
  return parameters_at(best);
}

}  // namespace geoflow::bench
