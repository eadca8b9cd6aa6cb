#pragma once

#include <opencv2/core/types.hpp>

namespace geoflow {

/// Whether fill() takes a map of this size: one that is no larger than the guide, and has its shape
/// within 2%, or within the rounding of its sides to whole pixels.
bool fits_guide(cv::Size map, cv::Size guide);

}  // namespace geoflow
