#include "cli/command.h"
#include "geoflow/formats/image/image.h"
#include "geoflow/io.h"
#include "geoflow/report/flow_picture.h"

namespace geoflow::cli {
namespace {

int run_view(const Call& call) {
  const float scale = call.positive_number("scale").value_or(0);
  call.check_outputs({"output"});
  OutputFile output(call.text("output"));
  write_image(output, flow_picture(read_flow(call.operands[0], warn, call.encoding()), scale),
              warn);
  return 0;
}

}  // namespace

Command view_command() {
  return {"view",
          "Draw a flow file in the Middlebury colour code",
          {"FLOW"},
          {{"output", "IMAGE", "the picture: .png, .jpg, .tif, .webp and others", 'o'},
           {"scale", "PIXELS", "length of full colour (default: 99th percentile)"},
           kEncodingOption},
          R"(
FLOW is .flo, flow PNG, PFM, .npy or .npz. Hue is the direction, rest is white
and unknown flow is black. Give the frames of a video one --scale, to keep their
colours.

Example:
  geoflow view flow.flo -o picture.png --scale 20
)",
          run_view};
}

}  // namespace geoflow::cli
