#pragma once

#include "geoflow/filter/affinities.h"
#include "geoflow/interpolate/half_frame.h"

namespace geoflow {

/// How likely each step between two cell centres is to leave an object: the edge map summed along
/// it, plus a little of the change in colour. With no edge map, much more of that change.
Steps edge_costs(Context& context, const HalfFrame& frame, const cv::Mat& edges);

/// What a step costs a weight: edge * edge cost + jump * motion boundary + spread.
struct Kernel {
  float edge;
  float jump;
  float spread;
};

Affinities cell_affinities(Context& context, const Steps& edges, const Steps& boundaries,
                           const Kernel& kernel);

}  // namespace geoflow
