#pragma once

#include <opencv2/core/mat.hpp>

namespace geoflow {

/// Draws a CV_32FC1 map as CV_8UC3 (BGR) in false colour: from dark blue for low values through
/// green and yellow to dark red for high ones. With `depth` the values are distances, near is red,
/// and equal ratios get equal steps. The colours span all but the lowest and the highest 1% of the
/// values, so that a few wild ones do not bleach the picture. NaN, infinity and a distance of 0 or
/// less are black. Throws Error on other input.
cv::Mat map_picture(const cv::Mat& map, bool depth = false);

}  // namespace geoflow
