#pragma once

#include "geoflow/interpolate/evidence.h"

namespace geoflow {

struct Interpolated {
  cv::Mat flow;
  Plane<float> confidence = {};  ///< For each cell, the probability that its flow is within 1 px.
  float related = 0;             ///< The logit that the frames show the same scene.
};

/// The default method: rounds of a locally affine fit, whose weights and geodesic metric a network
/// sets. docs/method.md explains each step. With `fast`, the last round is left out.
Interpolated interpolate_robustly(Context& context, const SparseFlow& input,
                                  const InterpolationOptions& options, bool fast);

}  // namespace geoflow
