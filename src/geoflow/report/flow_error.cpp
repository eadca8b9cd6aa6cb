#include "geoflow/report/flow_error.h"

#include <cmath>
#include <limits>
#include <string>

#include "geoflow/core/flow_vector.h"
#include "geoflow/error.h"

namespace geoflow {
namespace {

// The KITTI 2015 benchmark's definition of an outlier.
constexpr double kOutlierPixels = 3;
constexpr double kOutlierShareOfLength = 0.05;

std::string size_of(const cv::Mat& field) {
  return std::to_string(field.cols) + " x " + std::to_string(field.rows);
}

void check(const cv::Mat& flow, const cv::Mat& truth, const cv::Mat& mask) {
  require_flow(flow);
  require_flow(truth);
  if (flow.size() != truth.size()) {
    throw Error("the flow is " + size_of(flow) + " but the truth is " + size_of(truth) +
                "; compare fields of the same frames");
  }
  if (!mask.empty() && (mask.type() != CV_8UC1 || mask.size() != flow.size())) {
    throw Error("the mask does not fit the flow; give an 8-bit grey mask of " + size_of(flow));
  }
}

double mean(double sum, int64_t count) {
  return count > 0 ? sum / static_cast<double>(count) : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

FlowError flow_error(const cv::Mat& flow, const cv::Mat& truth, const cv::Mat& mask) {
  check(flow, truth, mask);
  FlowError error;
  double sum = 0;
  int64_t outliers = 0;
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      const cv::Vec2d wanted = truth.at<cv::Vec2f>(y, x);
      if (!is_known(wanted) || (!mask.empty() && mask.at<uint8_t>(y, x) == 0)) continue;
      ++error.pixels;
      const cv::Vec2d found = flow.at<cv::Vec2f>(y, x);
      if (!is_known(found)) {
        ++error.missing;
        continue;
      }
      const double distance = cv::norm(found - wanted);
      sum += distance;
      outliers += distance > kOutlierPixels && distance > kOutlierShareOfLength * cv::norm(wanted);
    }
  }
  error.endpoint = mean(sum, error.pixels - error.missing);
  error.outlier_rate = mean(static_cast<double>(outliers + error.missing), error.pixels);
  return error;
}

}  // namespace geoflow
