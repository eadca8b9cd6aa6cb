#include "geoflow/formats/video/video.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "app/video/video_job.h"
#include "cli/command.h"
#include "cli/flow_options.h"
#include "geoflow/core/limits.h"

namespace geoflow::cli {
namespace {

constexpr int kLongestStep = 1'000'000;
constexpr std::string_view kPattern = "PATTERN";

/// A number that is not negative, and fills the text.
template <class Number>
bool parse_unsigned(std::string_view text, Number& number) {
  const char* const end = text.data() + text.size();
  const auto [stop, failure] = std::from_chars(text.data(), end, number);
  return failure == std::errc() && stop == end && !text.starts_with('-') && std::isfinite(number);
}

/// "1.2s", "1:02.5" or "1:00:00".
std::optional<double> parse_time(std::string_view text) {
  if (text.ends_with('s')) {
    text.remove_suffix(1);
  } else if (text.find(':') == text.npos) {
    return std::nullopt;
  }
  for (double seconds = 0; true;) {
    const size_t colon = text.find(':');
    double part = 0;
    if (!parse_unsigned(text.substr(0, colon), part)) return std::nullopt;
    seconds = 60 * seconds + part;
    if (colon == text.npos) return seconds;
    text.remove_prefix(colon + 1);
  }
}

std::optional<FramePosition> position_of(const Call& call, const std::string& name) {
  if (!call.has(name)) return std::nullopt;
  const std::string& text = call.text(name);
  FramePosition position = {.seconds = parse_time(text)};
  if (position.seconds || parse_unsigned(text, position.number)) return position;
  throw Error("--" + name + " is '" + text + "'; give a frame's number, or a time such as 1.2s");
}

FrameChoice frame_choice_of(const Call& call) {
  if (call.has("reference") && call.integer("step", 1, kLongestStep) > 1) {
    throw Error("--step and --reference both choose a frame's partner; give one, or use --every");
  }
  return {.from = position_of(call, "from"),
          .to = position_of(call, "to"),
          .every = call.integer("every", 1, kLongestStep).value_or(1),
          .reference = position_of(call, "reference")};
}

FlowImages flow_images_of(const Call& call) {
  FlowImages images;
  images.bound = call.positive_number("bound").value_or(images.bound);
  if (call.has("flow-x") || call.has("flow-y")) {
    images.x = call.text("flow-x");
    images.y = call.text("flow-y");
  } else if (call.has("bound")) {
    warn("--bound has no effect without --flow-x and --flow-y");
  }
  return images;
}

/// Every option of the flow that was given, so that a new one counts without a change here. The job
/// knows best how the masks and the outputs count, and the threads change no bit.
std::string settings_of(const Call& call) {
  constexpr std::string_view kLeftOut[] = {"ignore", "invert-masks", "threads"};
  std::string settings;
  for (const Option& option : with_flow_options({}, kPattern)) {
    if (!call.has(option.name) || option.value == kPattern ||
        std::ranges::count(kLeftOut, option.name) > 0) {
      continue;
    }
    settings.append(option.name).append("=").append(call.values.at(option.name).back()) += ' ';
  }
  return settings;
}

int run_video(const Call& call) {
  const Shard shard = call.shard();
  const FlowImages images = flow_images_of(call);
  const VideoJob job = {.source = call.operands[0],
                        .output = call.has("output") || images.x.empty() ? call.text("output") : "",
                        .extra = extra_outputs_of(call),
                        .options = flow_options_of(call),
                        .orientation = call.orientation(),
                        .step = call.integer("step", 1, kLongestStep).value_or(1),
                        .jobs = call.integer("jobs", 1, kMaxThreads).value_or(0),
                        .shard_index = shard.index,
                        .shard_count = shard.count,
                        .resume = call.has("resume"),
                        .quiet = call.has("quiet"),
                        .preview = call.has("preview") ? call.text("preview") : "",
                        .preview_scale = call.positive_number("scale").value_or(0),
                        .frames = frame_choice_of(call),
                        .images = images,
                        .ignore_file = call.has("ignore") ? call.text("ignore") : "",
                        .settings = settings_of(call)};
  if (shard.count > 1 && call.has("preview") &&
      (is_named_as_video(job.preview) || !call.has("scale"))) {
    throw Error(
        "shards can share neither a video nor a choice of colours; give --preview a pattern and a "
        "--scale, or make it afterwards with --resume and no --shard");
  }
  if (call.has("scale") && !call.has("preview")) warn("--scale has no effect without --preview");
  return run_video_job(job) ? 0 : 1;
}

}  // namespace

Command video_command() {
  return {"video",
          "Compute the flow of a whole video",
          {"SOURCE"},
          with_flow_options(
              {{"output", kPattern, "the flow: .flo, KITTI .png, .pfm or .npy", 'o'},
               {"flow-x", kPattern, "its x as an 8-bit image; -o is then optional"},
               {"flow-y", kPattern, "the same for y"},
               {"bound", "B", "those map -B to 0, and B to 255 (default: 20)"},
               {"preview", "OUT", "also draw it: a video, or a pattern of pictures"},
               {"scale", "PIXELS", "length of full colour (default: from the flow)"},
               {"from", "FRAME", "the first frame: a number, or a time such as 1.2s"},
               {"to", "FRAME", "the last frame"},
               {"every", "N", "use only every Nth frame (default: 1)"},
               {"step", "N", "pair every frame with the Nth after it (default: 1)"},
               {"reference", "FRAME", "instead, pair this frame, as {i}, with every other"},
               {"resume", "", "skip the pairs whose outputs are up to date"},
               kShardOption,
               kJobsOption,
               kQuietOption},
              kPattern),
          R"(
SOURCE is a video file, - for a stream, a multi-page TIFF, an array of frames, a
folder of frames, or a pattern such as frame_%03d.png. In a PATTERN, {i} and {j}
are the numbers of a pair's frames, and {i:06} pads with zeros; --flow-x and
--flow-y also take %06d. They count from 0, unless SOURCE is a pattern with its
own. Folders are made as needed. A damaged or missing frame is reported, the
other pairs finish, and the status is 1.

Examples:
  geoflow video clip.mp4 -o 'flow/{i:06}.flo' --preview flow.mp4
  geoflow video 'video/%d.png' -o 'out/{i}_{j}.flo' --backward 'out/{j}_{i}.flo'
  geoflow video clip.mp4 --flow-x x/%05d.jpg --flow-y y/%05d.jpg --bound 20
)",
          run_video};
}

}  // namespace geoflow::cli
