#pragma once

#include <string>

#include "app/extra_outputs.h"
#include "geoflow/formats/image/image.h"

namespace geoflow {

/// The flow of every pair of a video: what `geoflow video` does.
struct VideoJob {
  std::string source;  ///< See source.h.
  std::string output;  ///< A NamePattern, as are the extra outputs.
  ExtraOutputs extra;
  FlowOptions options;  ///< Its threads are shared among the pairs at work.
  Orientation orientation = Orientation::stored;
  int step = 1;              ///< Each frame is paired with this many after it.
  int jobs = 0;              ///< Pairs at once; 0 is one for each thread.
  int shard_index = 0;       ///< The first pair to take.
  int shard_count = 1;       ///< Then every this many.
  bool resume = false;       ///< Skips a pair whose outputs all exist.
  bool quiet = false;        ///< No progress bar and no summary.
  std::string preview = {};  ///< See preview.h; empty is none.
  float preview_scale = 0;
};

/// Reports on standard error, and returns whether every frame was sound. Throws Error, and starts
/// no more pairs, if the job makes no sense or an output cannot be written.
bool run_video_job(const VideoJob& job);

}  // namespace geoflow
