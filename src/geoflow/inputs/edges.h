#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/image/image.h"
#include "geoflow/formats/input_file.h"

namespace geoflow {

/// The edge map of `frame`, which is CV_8U, as CV_32FC1 in 0-1. `map` has any depth; empty stays
/// empty. A map that needs no change is not copied. Values from -1 to 1000 are taken.
cv::Mat as_edges(const cv::Mat& map, const cv::Mat& frame, const Origin& origin);

/// The same from a file, which is refused for a value that is clearly negative or above 255.
cv::Mat read_edges(InputFile& file, const cv::Mat& frame,
                   Orientation orientation = Orientation::stored);

}  // namespace geoflow
