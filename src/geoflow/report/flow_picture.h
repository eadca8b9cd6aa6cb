#pragma once

#include <opencv2/core/mat.hpp>

namespace geoflow {

/// The length, in pixels, that 99% of the known vectors do not exceed, so that a few wild ones
/// do not bleach a picture. At least 1, so that the noise of a still scene stays nearly white.
float picture_scale(const cv::Mat& flow);

/// Draws CV_32FC2 flow as CV_8UC3 (BGR) in the Middlebury colour code (Baker et al., IJCV 2011).
/// Hue is the direction: red to the right, yellow down, light blue to the left, violet up. Rest
/// is white, a length of `scale` is fully saturated, longer vectors are darker, and unknown flow
/// is black. A `scale` of 0 is picture_scale(flow). Throws Error on other input.
cv::Mat flow_picture(const cv::Mat& flow, float scale = 0);

}  // namespace geoflow
