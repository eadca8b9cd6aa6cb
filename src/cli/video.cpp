#include "geoflow/formats/video/video.h"
#include "app/video/video_job.h"
#include "cli/command.h"
#include "cli/flow_options.h"
#include "geoflow/core/limits.h"

namespace geoflow::cli {
namespace {

constexpr int kLongestStep = 1'000'000;

int run_video(const Call& call) {
  const Shard shard = call.shard();
  const VideoJob job = {.source = call.operands[0],
                        .output = call.text("output"),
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
                        .preview_scale = call.positive_number("scale").value_or(0)};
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
          with_flow_options({{"output", "PATTERN", "the flow: .flo, KITTI .png, .pfm or .npy", 'o'},
                             {"preview", "OUT", "also draw it: a video, or a pattern of pictures"},
                             {"scale", "PIXELS", "length of full colour (default: from the flow)"},
                             {"step", "N", "pair every frame with the Nth after it (default: 1)"},
                             {"resume", "", "skip the pairs whose outputs are finished"},
                             kShardOption,
                             kJobsOption,
                             kQuietOption},
                            "PATTERN"),
          R"(
SOURCE is a video file, a folder of frames, or a pattern such as frame_%03d.png.
In a PATTERN, {i} and {j} are the numbers of a pair's frames, and {i:06} pads
with zeros. They count from 0, unless SOURCE is a pattern with its own. Folders
are made as needed. A damaged or missing frame is reported, the other pairs
finish, and the status is 1.

Examples:
  geoflow video clip.mp4 -o 'flow/{i:06}.flo' --preview flow.mp4
  geoflow video 'video/%d.png' -o 'out/{i}_{j}.flo' --backward 'out/{j}_{i}.flo'
)",
          run_video};
}

}  // namespace geoflow::cli
