#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/core/plane.h"
#include "geoflow/frame/cell_grid.h"

namespace geoflow {

/// The confidence at each pixel of a frame of that size, as CV_32FC1: bilinearly, from the cells of
/// the frame after that many `halvings`. Zero without cells.
cv::Mat confidence_map(Context& context, const Plane<float>& cells, int halvings, cv::Size size);

}  // namespace geoflow
