#include "cli/command.h"
#include "geoflow/formats/image/image.h"
#include "geoflow/inspect/flow_picture.h"
#include "geoflow/job/flow_job.h"

namespace geoflow::cli {
namespace {

FlowOptions options_of(const Call& call) {
  FlowOptions options;
  if (call.has("preset")) apply_preset(call.text("preset"), options);
  InterpolationOptions& interpolation = options.interpolation;
  if (call.choice("method", {"robust", "paper"}) == "paper") {
    interpolation.method = Method::paper;
  } else if (call.has("sigma-r") || call.has("sigma-s")) {
    warn("--sigma-r and --sigma-s have no effect without --method paper");
  }
  interpolation.sigma_r = call.positive_number("sigma-r").value_or(interpolation.sigma_r);
  interpolation.sigma_s = call.positive_number("sigma-s").value_or(interpolation.sigma_s);
  int& iterations = options.refinement.iterations;
  iterations = call.integer("iterations", 0, std::numeric_limits<int>::max()).value_or(iterations);
  options.threads = call.threads();
  validate(options);
  return options;
}

int run(const Call& call) {
  const bool has_edges = call.has("edges") && call.text("edges") != "-";
  const FlowJob job = {.frame1 = call.operands[0],
                       .frame2 = call.operands[1],
                       .edges = has_edges ? call.text("edges") : "",
                       .matches = call.operands[2],
                       .output = call.text("output"),
                       .format_by_extension = true,
                       .options = options_of(call),
                       .orientation = call.orientation()};
  call.check_outputs({"output", "preview"}, {"edges"});
  std::optional<OutputFile> preview;
  if (call.has("preview")) preview.emplace(call.text("preview"));
  const FlowJobResult result = run_flow_job(job, warn);
  if (preview) write_image(*preview, flow_picture(result.flow), warn);
  return 0;
}

}  // namespace

Command flow_command() {
  return {"flow",
          "Compute dense optical flow from sparse matches",
          {"FRAME1", "FRAME2", "MATCHES"},
          {{"output", "OUT", "the flow: .flo, KITTI .png, .pfm or .npy", 'o'},
           {"edges", "FILE", "edge map of FRAME1 (default: derived from it)"},
           {"preset", "NAME", "sintel, kitti or middlebury"},
           {"method", "NAME", "robust (default) or paper"},
           {"sigma-r", "LEVELS", "colour scale of the paper's method (default: 50)"},
           {"sigma-s", "PIXELS", "spatial scale of the paper's method (default: 100)"},
           {"iterations", "N", "refinement effort; 0 gives the interpolation alone"},
           {"preview", "IMAGE", "also write a colour picture of the flow"},
           kUprightOption,
           kThreadsOption},
          R"(
The frames are PNG, JPEG, PPM, PGM, TIFF, BMP, WebP, EXR or JPEG 2000, of any
depth. MATCHES is text, .npy or .npz, and each row starts x1 y1 x2 y2.

Examples:
  geoflow flow frame1.png frame2.png matches.txt -o flow.flo --preview flow.png
  geoflow flow frame1.png frame2.png matches.txt -o kitti.png --preset kitti
)",
          run};
}

}  // namespace geoflow::cli
