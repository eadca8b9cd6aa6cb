#pragma once

#include "geoflow/interpolate/agreement.h"
#include "geoflow/options.h"

namespace geoflow {

/// A smooth motion through the samples that agree with their neighbours. It looks at no frame.
/// A sample's weight falls by a factor of e over `reach_px`.
Models rough_models(Context& context, const Samples& samples, const Agreement& agreement,
                    float reach_px, bool affine);

/// The same from matches, of which there must be one, on the frame at half its size.
class RoughFit {
 public:
  RoughFit(Context& context, cv::Size frame, Matches matches, float reach_px);

  /// At any point; beyond the frame, by the nearest cell's slopes.
  cv::Vec2f at(float x, float y) const;

 private:
  Samples samples_;
  Models models_;
};

}  // namespace geoflow
