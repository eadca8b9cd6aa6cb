#pragma once

/// From a pair to all that is asked of it. This is the Estimator's work, which the commands call
/// too once they have checked their files.

#include "geoflow/pipeline/pair.h"
#include "geoflow/pipeline/workspace.h"

namespace geoflow {

/// Throws if the method cannot answer the request.
void validate(const FlowRequest& request, const FlowOptions& options);

/// The options must be valid. With nothing to match, `warn` is told.
FlowResult estimate(Workspace& workspace, const Pair& given, const FlowOptions& options,
                    const Warn& warn);

/// The matcher alone, for frames of any two sizes. With nothing to match, `warn` is told.
ScoredMatches find_matches(const Both<cv::Mat>& frames, const FlowOptions& options,
                           const Warn& warn);

}  // namespace geoflow
