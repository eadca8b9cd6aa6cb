#pragma once

/// The order of the stages at one size: match, interpolate, refine.

#include "geoflow/pipeline/pair.h"
#include "geoflow/pipeline/workspace.h"

namespace geoflow {

struct Flows {
  Both<cv::Mat> flows;      ///< Forward and, if the request needs it, backward.
  Plane<float> confidence;  ///< Of the forward flow's cells. Empty unless `related`.
  bool related = true;
  bool contradicted = false;  ///< Whether frame 2 was set aside.
  FlowSummary summary;        ///< Only the times.
  int halvings = 0;           ///< Of the frames whose cells the confidence has.
};

/// Both frames must be prepared, and the workspace must have its context.
Flows run_stages(Workspace& workspace, const Pair& pair, const FlowOptions& options);

}  // namespace geoflow
