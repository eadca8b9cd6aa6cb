#include "cli/command.h"
#include "geoflow/flow.h"
#include "geoflow/formats/array/flo.h"
#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/array/npz.h"
#include "geoflow/formats/raster.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/io.h"
#include "geoflow/occlusion/warp_image.h"

namespace geoflow::cli {
namespace {

/// The image to warp. Labels keep their numbers, and their palette or dtype where the output can.
class WarpSource {
 public:
  WarpSource(const Call& call, OutputFile& output)
      : file_(call.operands[0], warn), output_(output) {
    const bool labels = call.has("nearest");
    const bool to_array = output.has_extension(".npy");
    if (is_array(file_)) {
      array_ = read_array(file_, labels && to_array ? &dtype_ : nullptr);
    } else if (is_flo(file_)) {
      image_ = read_flo(file_);
    } else {
      const bool keeps_indices = labels && (to_array || writes_png());
      image_ = read_deep_frame(file_, {.orientation = call.orientation(),
                                       .alpha = Alpha::keep,
                                       .range = labels ? PnmRange::stored : PnmRange::full_range,
                                       .palette = keeps_indices ? &palette_ : nullptr});
    }
  }

  /// In OpenCV's order of colours. The flow's size helps to tell an array's axes.
  cv::Mat image(cv::Size flow) const {
    return array_ ? swap_red_and_blue(as_map(*array_, file_, {flow})) : image_;
  }

  void write(const cv::Mat& warped) const {
    if (!dtype_.empty()) return write_npy(output_, swap_red_and_blue(warped), dtype_);
    if (!palette_.colours.empty() && writes_png()) return write_png(output_, warped, palette_);
    if (output_.has_extension(".flo") && warped.type() == CV_32FC2) {
      return write_flow(output_, warped, warn);
    }
    write_image(output_, warped, warn);
  }

 private:
  bool writes_png() const {
    return output_.has_extension(".png") ||
           (image_format_of(output_) == nullptr && !output_.is_named_as_a_format());
  }

  InputFile file_;
  OutputFile& output_;
  std::optional<Array> array_;
  std::string_view dtype_;
  cv::Mat image_;
  PngPalette palette_;
};

WarpOptions warp_options_of(const Call& call) {
  if (call.has("nearest") && call.has("cubic")) {
    throw Error("--nearest and --cubic exclude each other; give one");
  }
  WarpOptions options = {.unknown = call.numbers("unknown")};
  if (call.has("nearest")) options.sampling = Sampling::nearest;
  if (call.has("cubic")) options.sampling = Sampling::cubic;
  if (call.choice("border", {"zero", "replicate"}) != "zero") options.border = Border::replicate;
  return options;
}

int run_warp(const Call& call) {
  const WarpOptions options = warp_options_of(call);
  call.check_outputs({"output"}, {"mask"});
  OutputFile output(call.text("output"));
  const WarpSource source(call, output);
  const cv::Mat flow = read_flow(call.operands[1], warn, call.encoding());
  cv::Mat mask;
  if (call.has("mask")) {
    InputFile file(call.text("mask"), warn);
    mask = read_mask(file, flow.size());
    if (call.has("invert-masks")) mask = inverted_mask(mask);
  } else if (call.has("invert-masks")) {
    warn("--invert-masks has no effect without --mask");
  }
  source.write(warp(source.image(flow.size()), flow, mask, options));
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
           {"cubic", "", "sample bicubically, which blurs less"},
           {"border", "NAME", "outside the image: zero (default) or replicate"},
           {"unknown", "VALUE", "what marks a hole in IMAGE, such as 0; may repeat"},
           kEncodingOption,
           kUprightOption},
          R"(
FLOW leads from frame 1 to frame 2, and IMAGE is frame 2 or anything drawn on
it. The result has the flow's size, and the image's depth and channels; with
--nearest, a PNG keeps its palette. It is 0 where the flow is unknown. Holes,
such as NaN, move with the image and are not blended into their neighbours.

Examples:
  geoflow warp frame2.png flow.flo -o warped.png
  geoflow warp frame2.png flow.flo -o warped.png --cubic --border replicate
)",
          run_warp};
}

}  // namespace geoflow::cli
