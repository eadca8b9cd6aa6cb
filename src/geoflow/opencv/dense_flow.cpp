#include "geoflow/opencv.h"

namespace geoflow {

void DenseFlow::calc(cv::InputArray frame1, cv::InputArray frame2, cv::InputOutputArray flow) {
  try {
    estimate_flow(frame1.getMat(), frame2.getMat(), options_).copyTo(flow);
  } catch (const Error& error) {
    CV_Error(cv::Error::StsBadArg, error.what());
  }
}

}  // namespace geoflow
