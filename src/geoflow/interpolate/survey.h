#pragma once

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// How much samples scatter about a smooth motion.
enum class Scatter {
  none,    ///< A few points, or a known motion. Frame 2 has no say about them.
  fine,    ///< A sub-pixel matcher's. Tracking at half size would make them worse.
  coarse,  ///< A matcher's that works in whole pixels or more.
};

/// What kind of matches a call was given.
struct Survey {
  Scatter scatter;
  /// The share of the cells two steps from a sample that have one too, from 0 to 1.
  float crowding;
};

Survey survey(const Samples& samples);

}  // namespace geoflow
