#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

namespace geoflow::bench {

struct Collage {
  cv::Mat frame1, frame2;  ///< CV_8UC3.
  cv::Mat truth;           ///< CV_32FC2.
};

/// Shapes cut from `photographs`, which are CV_8UC3, that move over another one. The real pairs
/// hold too few motion boundaries to learn from; these hold any number, with natural texture.
Collage make_collage(const std::vector<cv::Mat>& photographs, int seed);

}  // namespace geoflow::bench
