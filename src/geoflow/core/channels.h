#pragma once

#include <cstdint>
#include <opencv2/core/mat.hpp>

#include "geoflow/core/instruction_set.h"
#include "geoflow/core/plane.h"

namespace geoflow {

/// Copies row `y` of a CV_8UC3 image into rows 0 to 2 of `channels`, and repeats its ends into the
/// padding. A CV_8UC1 image counts as three equal channels.
void split_channels(InstructionSet set, const cv::Mat& image, int y, Plane<uint8_t>& channels);

}  // namespace geoflow
