#pragma once

#include <cmath>
#include <opencv2/core/mat.hpp>

#include "geoflow/core/context.h"

namespace geoflow {

/// The energies of an image's second differences over 2 and over 4 pixels. Those over 1 pixel would
/// measure noise and a codec's blocks. Every textured stretch of a row counts about the same, so
/// bars and captions do not rule, and the sums change little from frame to frame.
struct Detail {
  /// About 0.25 for a smooth image, and 1 for noise.
  double sharpness() const { return std::sqrt(fine / (coarse + 1e-9)); }
  Detail operator+(const Detail& other) const { return {fine + other.fine, coarse + other.coarse}; }

  double fine = 0, coarse = 0;
};

/// From some rows of a CV_8UC1 or CV_8UC3 image.
Detail detail_of(Context& context, const cv::Mat& image);

}  // namespace geoflow
