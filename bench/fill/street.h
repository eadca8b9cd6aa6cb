#pragma once

#include <cstdint>
#include <opencv2/core/mat.hpp>

namespace geoflow::bench {

/// A generated street: a patterned road between walls, with boxes and poles on it.
struct Street {
  cv::Mat3b image;
  cv::Mat1f depth;  ///< In metres along the camera's axis.
  /// What a scanner above and beside the camera measures, where the camera would see each point;
  /// NaN elsewhere. It has 1 cm of noise, and some of its points are hidden from the camera.
  cv::Mat1f scan;
};

/// `beams` is the number of the scanner's rows.
Street make_street(cv::Size size, int beams, uint64_t seed);

}  // namespace geoflow::bench
