#include <iomanip>
#include <sstream>

#include "cli/command.h"
#include "geoflow/core/checks.h"
#include "geoflow/formats/descriptor.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/io.h"
#include "geoflow/report/flow_error.h"

namespace geoflow::cli {
namespace {

int run_compare(const Call& call) {
  const std::string encoding = call.encoding();
  const cv::Mat flow =
      read_flow(call.operands[0], warn,
                call.has("flow-encoding") ? call.encoding("flow-encoding") : encoding);
  const cv::Mat truth = read_flow(call.operands[1], warn, encoding);
  check_size(call.operands[1], truth, flow.size());
  cv::Mat mask;
  if (call.has("mask")) {
    InputFile file(call.text("mask"), warn);
    mask = read_mask(file, flow.size());
  }
  const FlowError error = flow_error(flow, truth, mask);
  if (error.pixels == error.missing) {
    throw Error(call.operands[0] + " and " + call.operands[1] +
                " have no known pixel in common; check them, and the mask if there is one");
  }
  if (error.missing > 0) {
    warn(call.operands[0] + ": " + std::to_string(error.missing) +
         " pixels are unknown; they count as outliers, but not in the endpoint error");
  }
  std::ostringstream text;
  text << std::fixed << std::setprecision(4) << "endpoint_error " << error.endpoint
       << "\noutlier_percent " << 100 * error.outlier_rate << "\npixels " << error.pixels << '\n';
  print_output(text.str());
  return 0;
}

}  // namespace

Command compare_command() {
  return {"compare",
          "Measure a flow file's error against the truth",
          {"FLOW", "TRUTH"},
          {{"mask", "FILE", "count only the pixels where this map is not 0"},
           kEncodingOption,
           {"flow-encoding", "NAME", "that of FLOW, where it differs from TRUTH's"}},
          R"(
Both files are .flo, flow PNG, PFM, .npy or .npz. Over the pixels whose truth
is known, it prints the mean endpoint error in pixels, the percentage that is
unknown or wrong by more than both 3 px and 5%, and their number. For dense
flow, that percentage is KITTI's Fl.

Example:
  geoflow compare flow.flo truth.flo
)",
          run_compare};
}

}  // namespace geoflow::cli
