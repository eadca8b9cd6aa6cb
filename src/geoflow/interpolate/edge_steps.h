#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// The mean of an edge map along each step between cells, laid out as in Affinities.
struct EdgeSteps {
  Plane<float> left, up;
};

/// The paths are two pixels wide. Empty for an empty map.
EdgeSteps edge_steps(Context& context, const cv::Mat& edges);

}  // namespace geoflow
