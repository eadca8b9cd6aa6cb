#pragma once

#include <algorithm>
#include <opencv2/core/types.hpp>

namespace geoflow {

/// A match as a point in the image and its motion.
struct Match {
  /// Moves a start outside the image into it, and keeps the motion.
  Match(const cv::Vec4f& ends, cv::Size size)
      : x(std::clamp(ends[0], 0.0F, static_cast<float>(size.width - 1))),
        y(std::clamp(ends[1], 0.0F, static_cast<float>(size.height - 1))),
        u(ends[2] - ends[0]),
        v(ends[3] - ends[1]) {}

  int column() const { return cvRound(x); }
  int row() const { return cvRound(y); }

  float x;
  float y;
  float u;
  float v;
};

}  // namespace geoflow
