#pragma once

#include <string>
#include <vector>

#include "app/extra_outputs.h"
#include "geoflow/flow.h"
#include "geoflow/formats/image/image.h"
#include "geoflow/io.h"
#include "geoflow/pipeline/workspace.h"

namespace geoflow {

/// One pair of frames, from files to a file: what `epicflow`, `geoflow flow` and each line of
/// `geoflow batch` do.
struct FlowJob {
  std::string frame1;
  std::string frame2;   ///< May be empty if there are matches and no refinement.
  std::string edges;    ///< Empty derives edges from frame 1.
  std::string matches;  ///< Empty, or a file without any, lets the matcher make them.
  std::string output;
  bool format_by_extension = false;  ///< False writes .flo under any name, as EpicFlow does.
  FlowOptions options;
  Orientation orientation = Orientation::stored;
  std::vector<std::string> warnings = {};  ///< About the options; passed on with those about files.
  ExtraOutputs extra = {};
};

struct FlowJobResult {
  cv::Mat flow;
  FlowSummary summary;
  double read_seconds = 0;
  double write_seconds = 0;
};

/// Checks the output's place, reads the inputs side by side, computes and writes.
/// Throws Error or std::bad_alloc, and then leaves the output as it was. A `workspace` that many
/// jobs share spares them new threads and fresh memory.
FlowJobResult run_flow_job(const FlowJob& job, const Warn& warn, Workspace* workspace = nullptr);

}  // namespace geoflow
