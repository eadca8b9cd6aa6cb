#pragma once

#include "geoflow/frame/luminance.h"

namespace geoflow {

/// How much of the usual range of intensities a frame spans, from tuning::kLeastExposure to 1.
/// Thresholds on its gradients are multiplied by this, so a dim frame matches like any other.
float exposure_of(const Luminance& image);

/// Takes frame 2's intensities to frame 1's: gain * intensity + offset.
struct ExposureTransfer {
  float gain = 1, offset = 0;
};

/// Finds the transfer that makes the mean and the deviation of corresponding pixels equal.
class ExposureFit {
 public:
  /// Values of each frame's Luminance.
  void add(uint16_t first, uint16_t second) {
    const cv::Vec2d both = cv::Vec2d(first, second) * double{kLuminanceUnit};
    sums_ += both;
    squares_ += both.mul(both);
    ++count_;
  }

  ExposureTransfer transfer() const;

 private:
  cv::Vec2d sums_, squares_;
  int count_ = 0;
};

}  // namespace geoflow
