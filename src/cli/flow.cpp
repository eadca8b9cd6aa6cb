#include "app/flow_job.h"
#include "cli/command.h"
#include "cli/flow_options.h"
#include "geoflow/formats/image/image.h"
#include "geoflow/report/flow_picture.h"

namespace geoflow::cli {
namespace {

std::string unless_dash(const std::string& name) {
  if (name.empty()) throw Error("a file has an empty name; give its path");
  return name == "-" ? "" : name;
}

int run_flow(const Call& call) {
  FlowJob job = {.frame1 = call.operands[0],
                 .frame2 = unless_dash(call.operands[1]),
                 .edges = call.has("edges") ? unless_dash(call.text("edges")) : "",
                 .matches = call.operands.size() > 2 ? unless_dash(call.operands[2]) : "",
                 .output = call.text("output"),
                 .format_by_extension = true,
                 .options = flow_options_of(call),
                 .orientation = call.orientation(),
                 .extra = extra_outputs_of(call)};
  job.options.fill_holes = !call.has("no-fill-holes");
  call.check_outputs(
      {"output", "preview", "backward", "occlusions", "backward-occlusions", "confidence"},
      {"edges", "ignore"});
  std::optional<OutputFile> preview;
  if (call.has("preview")) preview.emplace(call.text("preview"));
  const FlowJobResult result = run_flow_job(job, warn);
  if (preview) write_image(*preview, flow_picture(result.flow), warn);
  return 0;
}

}  // namespace

Command flow_command() {
  return {
      "flow",
      "Compute dense optical flow between two frames",
      {"FRAME1", "FRAME2", "[MATCHES]"},
      with_flow_options({{"output", "OUT", "the flow: .flo, KITTI .png, .pfm or .npy", 'o'},
                         {"preview", "IMAGE", "also write a colour picture of the flow"},
                         {"edges", "FILE", "edge map of FRAME1 (default: derived from it)"},
                         {"no-fill-holes", "", "add no matches where MATCHES leaves areas empty"}},
                        "FILE"),
      R"(
The frames are PNG, JPEG, PPM, PGM, TIFF, BMP, WebP, EXR or JPEG 2000, of any
depth. MATCHES is text, .npy or .npz, and each row starts x1 y1 x2 y2; without
it, the built-in matcher finds them. With MATCHES and --iterations 0, FRAME2
may be -.

Examples:
  geoflow flow frame1.png frame2.png -o flow.flo --preview flow.png
  geoflow flow frame1.png frame2.png -o flow.flo --occlusions hidden.png
  geoflow flow frame1.png frame2.png matches.txt -o kitti.png --preset kitti
)",
      run_flow};
}

}  // namespace geoflow::cli
