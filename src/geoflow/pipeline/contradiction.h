#pragma once

#include "geoflow/options.h"

namespace geoflow {

/// Whether frame 2 contradicts most matches, as the wrong file, a negative or a blank image does.
/// It compares patches at a hundred or so of them. Too few with texture contradict nothing.
bool contradicts(const cv::Mat& frame1, const cv::Mat& frame2, Matches matches);

}  // namespace geoflow
