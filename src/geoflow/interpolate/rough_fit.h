#pragma once

#include "geoflow/interpolate/cells.h"
#include "geoflow/options.h"

namespace geoflow {

/// A smooth motion through the matches that agree with their neighbours. It looks at no frame.
class RoughFit {
 public:
  /// A match's weight falls by a factor of e over `reach_px`. There must be a match.
  RoughFit(Context& context, cv::Size frame, Matches matches, float reach_px);

  /// At any point; beyond the frame, by the nearest cell's slopes.
  cv::Vec2f at(float x, float y) const;

 private:
  AffineMotion reference_;
  Models models_;
};

}  // namespace geoflow
