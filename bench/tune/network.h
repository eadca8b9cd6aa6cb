#pragma once

#include <array>
#include <string>
#include <vector>

#include "bench/tune/lessons.h"

namespace geoflow::bench {

/// The vote's network as it is trained: in floats, on cues of mean 0 and variance 1, and with the
/// natural logarithm of a weight for its output.
struct FloatNetwork {
  struct Unit {
    float gain;
    float bias;
    std::array<float, kCues> weights;
  };

  std::array<Unit, VoteNetwork::kUnits> units;
};

/// Takes cues to that mean and variance.
struct CueScales {
  explicit CueScales(const std::vector<Lesson>& lessons);

  std::array<float, kCues> operator()(const Cues& cues) const {
    std::array<float, kCues> scaled;
    for (int c = 0; c < kCues; ++c)
      scaled[c] = (static_cast<float>(cues[c]) - means[c]) * scales[c];
    return scaled;
  }

  std::array<float, kCues> means, scales;
};

/// Each unit gets the finest steps at which it cannot overflow.
VoteNetwork in_integers(const FloatNetwork& network, const CueScales& scaled);

/// The text of interpolate/vote_weights.h.
std::string weights_header(const VoteNetwork& network);

}  // namespace geoflow::bench
