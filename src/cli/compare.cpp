#include <iomanip>
#include <iostream>
#include <opencv2/core.hpp>

#include "cli/command.h"
#include "geoflow/core/checks.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/inspect/flow_error.h"
#include "geoflow/io.h"

namespace geoflow::cli {
namespace {

int run(const Call& call) {
  const cv::Mat flow = read_flow(call.operands[0]);
  const cv::Mat truth = read_flow(call.operands[1]);
  check_size(call.operands[1], truth, flow.size());
  cv::Mat mask;
  if (call.has("mask"))
    cv::compare(read_shares(call.text("mask"), flow.size()), 0, mask, cv::CMP_GT);
  const FlowError error = flow_error(flow, truth, mask);
  if (error.pixels == error.missing) {
    throw Error(call.operands[0] + " and " + call.operands[1] +
                " have no known pixel in common; check them, and the mask if there is one");
  }
  if (error.missing > 0) {
    warn(call.operands[0] + ": " + std::to_string(error.missing) +
         " pixels are unknown; they count as outliers, but not in the endpoint error");
  }
  std::cout << std::fixed << std::setprecision(4) << "endpoint_error " << error.endpoint
            << "\noutlier_percent " << 100 * error.outlier_rate << "\npixels " << error.pixels
            << '\n';
  return 0;
}

}  // namespace

Command compare_command() {
  return {"compare",
          "Measure a flow file's error against the truth",
          {"FLOW", "TRUTH"},
          {{"mask", "FILE", "count only the pixels where this grey map is not 0"}},
          R"(
Both files are .flo, KITTI PNG or .npy. Over the pixels whose truth is known,
it prints the mean endpoint error in pixels, the percentage that is wrong by
more than both 3 px and 5% (KITTI's Fl), and their number.

Example:
  geoflow compare flow.flo truth.flo
)",
          run};
}

}  // namespace geoflow::cli
