#include "app/fill_job.h"
#include "cli/command.h"

namespace geoflow::cli {
namespace {

FillOptions options_of(const Call& call) {
  const bool paper = call.choice("method", {"slanted", "paper"}) == "paper";
  if (call.number("noise").value_or(0) < 0) {
    throw Error("--noise is '" + call.text("noise") + "'; give a number from 0 up");
  }
  return {.method = paper ? FillMethod::paper : FillMethod::slanted,
          .sigma_r = call.positive_number("sigma-r"),
          .sigma_s = call.positive_number("sigma-s"),
          .threads = call.threads(),
          .depth = call.has("depth"),
          .noise = call.number("noise").value_or(0)};
}

int run_fill(const Call& call) {
  const auto path = [&](const char* name) { return call.has(name) ? call.text(name) : ""; };
  const FillJob job = {.guide = call.operands[0],
                       .sparse = call.operands[1],
                       .confidence = path("confidence"),
                       .output = call.text("output"),
                       .support = path("support"),
                       .preview = path("preview"),
                       .reading = {.unknown = call.numbers("unknown"),
                                   .image_scale = call.positive_number("png-scale").value_or(1),
                                   .flow = call.has("flow") || call.has("encoding"),
                                   .orientation = call.orientation(),
                                   .encoding = call.encoding()},
                       .options = options_of(call)};
  call.check_outputs({"output", "support", "preview"}, {"confidence"});
  run_fill_job(job, warn);
  return 0;
}

}  // namespace

Command fill_command() {
  return {"fill",
          "Fill in sparse depth, disparity, colour or other values",
          {"GUIDE", "SPARSE"},
          {{"output", "OUT", "the dense values: .npy, .pfm, .png, .tif or .flo", 'o'},
           {"depth", "", "the values are distances; those up to 0 are unknown"},
           {"noise", "SIGMA", "the samples' noise, in their unit; smooths them"},
           {"flow", "", "SPARSE is flow, such as KITTI's PNG"},
           kEncodingOption,
           {"confidence", "FILE", "each sample's weight in 0-1, as a map"},
           {"support", "FILE", "also write how well each pixel is supported, in 0-1"},
           {"preview", "IMAGE", "also write the result in false colour"},
           {"method", "NAME", "slanted (default) or paper"},
           {"sigma-r", "LEVELS", "colour scale (default: 20; paper: 50)"},
           {"sigma-s", "PIXELS", "spatial scale (default: 100)"},
           {"unknown", "VALUE", "what marks a hole in SPARSE, such as 0; may repeat"},
           {"png-scale", "S", "an image holds value * S (default: 1; KITTI: 256)"},
           kUprightOption,
           kThreadsOption},
          R"(
GUIDE is the image whose edges the result follows. SPARSE has any number of
channels, and is one of:
  .npy, .npz, PFM   NaN and infinity are unknown
  an image          0 is unknown or, if there are such, the transparent pixels
  .flo              flow, with its unknown vectors
  text              one point a line: x y value...
A map that is smaller than GUIDE, but of its shape, is upsampled. A PNG output
has 16 bits, unless SPARSE is an image of 8.

Examples:
  geoflow fill frame1.png lidar.txt --depth -o depth.png --png-scale 256
  geoflow fill frame1.png holes.npy -o dense.npy --support support.png
  geoflow fill frame1.png scribbles.png -o coloured.png
)",
          run_fill};
}

}  // namespace geoflow::cli
