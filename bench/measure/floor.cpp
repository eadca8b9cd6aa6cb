// geoflow-bench-floor is `epicflow` built with this function in the place of estimate_flow(). It
// starts, decodes, parses and writes by the same code, and computes nothing.

#include "geoflow/core/large_mat.h"
#include "geoflow/flow.h"

namespace geoflow {

cv::Mat zero_flow(const cv::Mat& frame1, const cv::Mat& /*frame2*/, const cv::Mat& /*edges*/,
                  Matches /*matches*/, const FlowOptions& /*options*/, FlowSummary* /*summary*/) {
  return large_mat(frame1.size(), CV_32FC2).setTo(0);
}

}  // namespace geoflow
