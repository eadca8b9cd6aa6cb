#include "geoflow/opencv.h"

namespace geoflow {

DenseFlow::DenseFlow(const FlowOptions& options) : options_(options) {
  try {
    estimator_ = Estimator(options);
  } catch (const Error&) {  // calc() reports bad options, as a cv::Exception.
  }
}

DenseFlow& DenseFlow::operator=(const DenseFlow& other) {
  options_ = other.options_;
  estimator_ = DenseFlow(other).estimator_;
  return *this;
}

void DenseFlow::calc(cv::InputArray frame1, cv::InputArray frame2, cv::InputOutputArray flow) {
  try {
    validate(options_);
    estimator_.pair(frame1.getMat(), frame2.getMat()).flow.copyTo(flow);
  } catch (const Error& error) {
    CV_Error(cv::Error::StsBadArg, error.what());
  }
}

}  // namespace geoflow
