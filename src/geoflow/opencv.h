#pragma once

/// geoflow in the place of OpenCV's optical flow or its interpolators. Link geoflow::opencv, and
/// change one line:
///
///   auto method = geoflow::DenseFlow::create();  // Was cv::DISOpticalFlow::create().
///   method->calc(frame1, frame2, flow);
///
///   auto interpolator = geoflow::Interpolator::create();  // Was createEdgeAwareInterpolator().
///   interpolator->interpolate(frame1, points1, frame2, points2, flow);

#include <opencv2/opencv_modules.hpp>
#include <opencv2/video/tracking.hpp>
#ifdef HAVE_OPENCV_XIMGPROC
#include <opencv2/ximgproc/sparse_match_interpolator.hpp>
#endif

#include "geoflow/flow.h"

namespace geoflow {

class DenseFlow : public cv::DenseOpticalFlow {
 public:
  explicit DenseFlow(const FlowOptions& options = {});
  /// A copy has the options, and an estimator of its own.
  DenseFlow(const DenseFlow& other) : DenseFlow(other.options_) {}
  DenseFlow& operator=(const DenseFlow& other);

  static cv::Ptr<DenseFlow> create(const FlowOptions& options = {}) {
    return cv::makePtr<DenseFlow>(options);
  }

  /// Calls Estimator::pair(), so the frames may have colour and any depth, and calls on one object
  /// take turns. What `flow` holds is not used as a start. Throws cv::Exception on bad input, as
  /// OpenCV's classes do.
  void calc(cv::InputArray frame1, cv::InputArray frame2, cv::InputOutputArray flow) override;

  /// Ends the threads, and frees the memory and the frame that are kept between calls.
  void collectGarbage() override { estimator_.reset(); }

 private:
  FlowOptions options_;
  Estimator estimator_;
};

#ifdef HAVE_OPENCV_XIMGPROC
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
#endif

}  // namespace geoflow
