#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/frame/exposure.h"

namespace geoflow {

/// How two frames relate along a flow that is about right. One frame alone cannot tell its noise
/// from a fine texture.
struct Calibration {
  ExposureTransfer exposure;
  float noise = 0;  ///< The typical difference of their gradients after that, in intensity / px.
  float noise_share = 0;  ///< That over itself plus the root mean square of frame 1's gradient.
};

/// From some thousand pixels.
Calibration calibrate(const Luminance& frame1, const Luminance& frame2, const cv::Mat& flow);

}  // namespace geoflow
