#pragma once

#include <cmath>
#include <opencv2/core/mat.hpp>

#include "geoflow/error.h"

namespace geoflow {

inline bool is_known(const cv::Vec2d& flow) {
  return std::isfinite(flow[0]) && std::isfinite(flow[1]);
}

inline void require_flow(const cv::Mat& flow) {
  if (flow.dims != 2 || flow.empty() || flow.type() != CV_32FC2) {
    throw Error("this is no flow field; give a non-empty CV_32FC2 matrix");
  }
}

}  // namespace geoflow
