#pragma once

#include <string>
#include <vector>

#include "bench/tune/trials.h"

namespace geoflow::bench {

struct Score {
  std::string trial;
  std::string group;  ///< The stage, the data set and the matcher.
  double error;
  double baseline;
};

/// Each trial in its first `mirrorings` mirror images.
std::vector<Score> score(const std::vector<Trial>& trials, int mirrorings);

/// A line for each group: the ratio of the mean errors, the geometric mean of the ratios, and the
/// largest ratio.
std::string summary_of(const std::vector<Score>& scores);

}  // namespace geoflow::bench
