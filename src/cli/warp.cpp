#include "cli/command.h"
#include "geoflow/core/checks.h"
#include "geoflow/flow.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/io.h"
#include "geoflow/occlusion/warp_image.h"

namespace geoflow::cli {
namespace {

int run_warp(const Call& call) {
  call.check_outputs({"output"}, {"mask"});
  OutputFile output(call.text("output"));
  InputFile image_file(call.operands[0], warn);
  const cv::Mat image = read_deep_frame(image_file, {call.orientation(), Alpha::keep});
  const cv::Mat flow = read_flow(call.operands[1], warn);
  check_size(call.operands[1], flow, image.size());
  cv::Mat mask;
  if (call.has("mask")) {
    InputFile file(call.text("mask"), warn);
    mask = read_mask(file, flow.size());
    if (call.has("invert-masks")) mask = inverted_mask(mask);
  } else if (call.has("invert-masks")) {
    warn("--invert-masks has no effect without --mask");
  }
  write_image(output, warp(image, flow, mask, call.has("nearest")), warn);
  return 0;
}

}  // namespace

Command warp_command() {
  return {"warp",
          "Warp frame 2 onto frame 1 along the flow",
          {"IMAGE", "FLOW"},
          {{"output", "OUT", "the image: .png, .tif, .exr, .npy and others", 'o'},
           {"mask", "FILE", "set the pixels to 0 where this mask is not 0"},
           {"invert-masks", "", "the mask is white where a pixel is visible"},
           {"nearest", "", "take the nearest pixel, as labels need"},
           kUprightOption},
          R"(
FLOW leads from frame 1 to frame 2, and IMAGE is frame 2 or anything drawn on
it. The result keeps its depth and channels. It is 0 where the flow is unknown
or leaves the image.

Example:
  geoflow warp frame2.png flow.flo -o warped.png
)",
          run_warp};
}

}  // namespace geoflow::cli
