#pragma once

/// Dense values from sparse ones, guided by an image: depth from LiDAR, disparity with holes,
/// colour from scribbles.
///
/// fill() may be called from many threads at once, gives the same bits for any thread count, and
/// throws geoflow::Error on input that it cannot use. No matrix needs to be continuous.

#include <opencv2/core/mat.hpp>

#include "geoflow/error.h"
#include "geoflow/options.h"

namespace geoflow {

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
