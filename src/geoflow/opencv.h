#pragma once

/// geoflow in the place of OpenCV's interpolators. Link geoflow::opencv, and change one line:
///
///   auto interpolator = geoflow::Interpolator::create();  // Was createEdgeAwareInterpolator().
///   interpolator->interpolate(frame1, points1, frame2, points2, flow);

#include <opencv2/ximgproc/sparse_match_interpolator.hpp>

#include "geoflow/flow.h"

namespace geoflow {

class Interpolator : public cv::ximgproc::SparseMatchInterpolator {
 public:
  explicit Interpolator(const FlowOptions& options = {}) : options_(options) {}

  static cv::Ptr<Interpolator> create(const FlowOptions& options = {}) {
    return cv::makePtr<Interpolator>(options);
  }

  /// Calls geoflow::interpolate(), so it does not refine, and `to_image` may be empty. The points
  /// are vectors of cv::Point2f, or matrices of N x 2 numbers of any type, however many. Throws
  /// cv::Exception on bad input, as OpenCV's classes do.
  void interpolate(cv::InputArray from_image, cv::InputArray from_points, cv::InputArray to_image,
                   cv::InputArray to_points, cv::OutputArray dense_flow) override;

  /// The edge map of the calls that follow: CV_32FC1 in 0-1, or empty to derive it. It has the
  /// name that OpenCV's classes give it.
  void setCostMap(const cv::Mat& edges) { edges_ = edges.clone(); }

 private:
  FlowOptions options_;
  cv::Mat edges_;
};

}  // namespace geoflow
