#pragma once

#include <cmath>
#include <opencv2/core/mat.hpp>

namespace geoflow::bench {

/// How well a confidence tells which pixels are within 1 px of the truth.
struct ConfidenceScore {
  /// Under the ROC curve: the chance that such a pixel has a higher confidence than another. NaN if
  /// all pixels are of one kind.
  double area = NAN;
  double mean = NAN;   ///< Of the confidence,
  double share = NAN;  ///< and what that should be.
};

/// Over the pixels whose `truth` is not NaN.
ConfidenceScore score_confidence(const cv::Mat1f& confidence, const cv::Mat2f& flow,
                                 const cv::Mat2f& truth);

}  // namespace geoflow::bench
