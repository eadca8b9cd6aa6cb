#pragma once

/// Dense values from sparse ones, guided by an image: depth from LiDAR, disparity with holes,
/// colour from scribbles.
///
/// fill() may be called from many threads at once, gives the same bits for any thread count, and
/// throws geoflow::Error on input that it cannot use. No matrix needs to be continuous.

#include <opencv2/core/mat.hpp>
#include <optional>

#include "geoflow/error.h"
#include "geoflow/options.h"

namespace geoflow {

enum class FillMethod {
  slanted,  ///< Follows slopes, and keeps the samples whose confidence is 1.
  paper,    ///< Mozerov, Yang and van de Weijer's weighted mean. It smooths the samples too.
};

struct FillOptions {
  FillMethod method = FillMethod::slanted;
  /// Colour scale, in 0-255 levels: smaller stops at fainter edges. Unset is 20; for `paper`, 50.
  std::optional<float> sigma_r = std::nullopt;
  /// Spatial scale, in pixels: larger is smoother. Unset is 100.
  std::optional<float> sigma_s = std::nullopt;
  int threads = 0;  ///< 0 follows CPU affinity, cgroup limits and OMP_NUM_THREADS.
  /// The values are distances from a depth sensor, in one channel and any unit. Planes come out
  /// flat, and a value of 0 or less is unknown. Not for `paper`.
  bool depth = false;
  /// The standard deviation of the samples' noise, in their unit. Above 0 they are smoothed, not
  /// kept. Not for `paper`.
  float noise = 0;
};

/// Returns a finite value for every pixel of `guide`, as CV_32FC(n) in the unit of `sparse`.
/// Matrices of other depths than those below are converted as files are.
///
///   guide       CV_8UC1 or CV_8UC3.
///   sparse      CV_32FC(n). A pixel is unknown if any of its channels is NaN or infinite. At least
///               one must be known. A map smaller than the guide, of its shape within 2%, is
///               upsampled, with its pixels' centres where cv::resize puts them.
///   confidence  CV_32FC1 of the size of `sparse`, in 0-1: the weight of each known pixel. 0 makes
///               it unknown. Empty is 1.
///   support     If given, receives CV_32FC1 in 0-1: near 1 beside confident samples, and near 0
///               far from them or behind edges, where the result is a guess.
cv::Mat fill(const cv::Mat& guide, const cv::Mat& sparse, const cv::Mat& confidence = {},
             const FillOptions& options = {}, cv::Mat* support = nullptr);

/// The same, and tells `warn` of input that seems wrong, such as a value that marks holes.
cv::Mat fill(const cv::Mat& guide, const cv::Mat& sparse, const cv::Mat& confidence,
             const FillOptions& options, cv::Mat* support, const Warn& warn);

}  // namespace geoflow
