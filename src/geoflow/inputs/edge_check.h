#pragma once

#include <opencv2/core/mat.hpp>

namespace geoflow {

enum class EdgeFault { none, inverted, column_major };

/// Holds an edge map in 0-1 against its frame, at a few thousand pixels. A true map is
/// mostly low, and rises with the frame's gradient. A constant or tiny map has no fault.
EdgeFault find_edge_fault(const cv::Mat& edges, const cv::Mat& frame);

}  // namespace geoflow
