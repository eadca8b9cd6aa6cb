#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/options.h"

namespace geoflow {

/// The two 8-bit frames side by side in dim grey, as CV_8UC3. Each match is a dot of `dot_px` at
/// its start and at its target, in the colour that flow_picture() gives its motion.
cv::Mat match_picture(const cv::Mat& frame1, const cv::Mat& frame2, Matches matches, int dot_px);

}  // namespace geoflow
