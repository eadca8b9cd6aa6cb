#pragma once

#include "geoflow/frame/prepared_frame.h"
#include "geoflow/match/consistency.h"
#include "geoflow/pipeline/workspace.h"

namespace geoflow {

/// The matcher's result from frame 1 to frame 2 and, with two `directions`, from frame 2 to frame
/// 1. The frames may differ in size. A direction that finds no more than chance gives takes the
/// other's matches, reversed. It releases the frames' finest descriptors.
Both<MatchResult> match_frames(Workspace& workspace, const Both<PreparedFrame*>& frames,
                               int directions, const FlowOptions& options);

}  // namespace geoflow
