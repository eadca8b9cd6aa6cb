#pragma once

#include <opencv2/core/types.hpp>

#include "geoflow/frame/luminance.h"

namespace geoflow {

constexpr int kDirections = 8;  ///< Bytes of a pixel's histogram.
constexpr int kTaps = 4;        ///< A descriptor is the histograms at kTaps x kTaps pixels.
constexpr int kDescriptorBytes = kDirections * kTaps * kTaps;

/// Dense SIFT-like descriptors of one level. Each pixel has a histogram of eight gradient
/// directions, normalised by the local contrast: invariant to brightness, and nearly so to gain.
///
/// A descriptor's taps lie tap_step() apart. Each row is stored with its columns sorted by their
/// remainder modulo that step, so a row of taps is 32 adjacent bytes. The border repeats as far as
/// a descriptor reaches.
struct Descriptors {
  int tap_step() const { return 1 << tap_shift; }
  /// From a pixel to the first tap of its descriptor, in each direction.
  int reach() const { return (kTaps - 1) * tap_step() / 2; }
  /// Where in `values` the descriptor of pixel (x, y) starts.
  ptrdiff_t offset(int x, int y) const {
    return y * values.stride() + (x & (tap_step() - 1)) * phase_stride + (x >> tap_shift);
  }

  cv::Size size;
  int tap_shift = 0;
  int phase_stride = 0;  ///< Pixels from the columns of one remainder to those of the next.
  Plane<uint64_t> values;
};

/// `tap_shift` is 0 or 1.
Descriptors describe(Context& context, const Luminance& image, int tap_shift, float exposure = 1);

}  // namespace geoflow
