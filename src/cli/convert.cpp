#include "cli/command.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/io.h"

namespace geoflow::cli {
namespace {

int run_convert(const Call& call) {
  call.check_outputs({"output"});
  OutputFile output(call.text("output"));
  write_flow(output, read_flow(call.operands[0], warn, call.encoding()), warn);
  return 0;
}

}  // namespace

Command convert_command() {
  return {"convert",
          "Turn one flow format into another",
          {"FLOW"},
          {{"output", "OUT", "the flow: .flo, KITTI .png, .pfm or .npy", 'o'}, kEncodingOption},
          R"(
FLOW is .flo, flow PNG, PFM, .npy or .npz; an array may have its channels
first. Unknown flow stays unknown. Only KITTI's format loses anything: it has
steps of 1/64 pixel, up to 512 pixels. A PNG is written so, whatever --encoding
says of FLOW. The -o may be left out.

Examples:
  geoflow convert flow.flo -o kitti.png
  geoflow convert flow.flo flow.pfm
)",
          run_convert,
          /*takes_output_as_operand=*/true};
}

}  // namespace geoflow::cli
