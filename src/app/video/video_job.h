#pragma once

#include <optional>
#include <string>

#include "app/extra_outputs.h"
#include "geoflow/formats/image/image.h"

namespace geoflow {

/// A frame, by its number or by its time since the first.
struct FramePosition {
  int64_t number = 0;
  std::optional<double> seconds = {};
};

struct FrameChoice {
  std::optional<FramePosition> from = {};  ///< The first frame that is used.
  std::optional<FramePosition> to = {};    ///< The last that may be.
  int every = 1;
  std::optional<FramePosition> reference = {};  ///< The first frame of every pair.
};

/// The two parts of the flow as 8-bit images. See flow_images.h.
struct FlowImages {
  std::string x = {};  ///< A NamePattern, perhaps with %d. Both are empty, or neither.
  std::string y = {};
  float bound = 20;
};

/// The flow of every pair of a video: what `geoflow video` does.
struct VideoJob {
  std::string source;  ///< See source.h.
  std::string output;  ///< A NamePattern, as are the extra outputs. May be empty beside `images`.
  ExtraOutputs extra;
  FlowOptions options;  ///< Its threads are shared among the pairs at work.
  Orientation orientation = Orientation::stored;
  int step = 1;              ///< Each frame that is used is paired with this many after it.
  int jobs = 0;              ///< Pairs at once; 0 is one for each thread.
  int shard_index = 0;       ///< The first pair to take.
  int shard_count = 1;       ///< Then every this many.
  bool resume = false;       ///< Skips a pair whose outputs are what this job would write.
  bool quiet = false;        ///< No progress bar and no summary.
  std::string preview = {};  ///< See preview.h; empty is none.
  float preview_scale = 0;
  FrameChoice frames = {};
  FlowImages images = {};
  std::string ignore_file =
      {};  ///< Where the options' mask came from, which no output may replace.
  /// The options and the orientation as text, which must change whenever they would change a flow.
  std::string settings = {};
};

/// Reports on standard error, and returns whether every frame was sound. Throws Error, and starts
/// no more pairs, if the job makes no sense or an output cannot be written.
bool run_video_job(const VideoJob& job);

}  // namespace geoflow
