#include "cli/flow_options.h"

#include "geoflow/inputs/frames.h"

namespace geoflow::cli {

void read_effort(const Call& call, FlowOptions& options) {
  options.effort = effort_named(call.choice(kEffortOption.name, {"full", "fast", "fastest"}));
  options.fast = call.has(kFastOption.name);
}

std::vector<Option> with_flow_options(std::vector<Option> own, std::string_view file) {
  own.insert(own.end(),
             {{"backward", file, "also the flow from frame 2 to frame 1"},
              {"occlusions", file, "also a mask of frame 1: white is hidden in frame 2"},
              {"backward-occlusions", file, "the same for frame 2"},
              {"invert-masks", "", "make the masks white where a pixel is visible"},
              {"confidence", file, "also the probability that the flow is within 1 px"},
              {"ignore", "MASK", "an image that is white where both frames are to be ignored"},
              kEffortOption,
              kFastOption,
              {"preset", "NAME", "sintel, kitti or middlebury"},
              {"method", "NAME", "robust (default) or paper"},
              {"sigma-r", "LEVELS", "colour scale of the paper's method (default: 50)"},
              {"sigma-s", "PIXELS", "spatial scale of the paper's method (default: 100)"},
              {"iterations", "N", "warps of the refinement; 0 gives the interpolation alone"},
              kUprightOption,
              kThreadsOption});
  return own;
}

FlowOptions flow_options_of(const Call& call) {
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
  read_effort(call, options);
  if (call.has("ignore")) {
    InputFile file(call.text("ignore"), warn);
    options.ignore = as_ignore_mask(read_deep_frame(file, {call.orientation()}), file);
  }
  validate(options);
  return options;
}

ExtraOutputs extra_outputs_of(const Call& call) {
  const auto name = [&](const char* option) { return call.has(option) ? call.text(option) : ""; };
  if (call.has("invert-masks") && !call.has("occlusions") && !call.has("backward-occlusions")) {
    warn("--invert-masks has no effect without --occlusions or --backward-occlusions");
  }
  return {name("backward"), name("occlusions"), name("backward-occlusions"),
          call.has("invert-masks"), name("confidence")};
}

}  // namespace geoflow::cli
