// geoflow-bench-floor is `epicflow` built with this function in the place of estimate(). It starts,
// decodes, parses and writes by the same code, and computes nothing.

#include "geoflow/core/large_mat.h"
#include "geoflow/pipeline/estimate.h"

namespace geoflow {

FlowResult zero_flow(Workspace& /*workspace*/, const Pair& given, const FlowOptions& /*options*/,
                     const Warn& /*warn*/) {
  FlowResult result;
  result.flow = large_mat(given.frames[0].size(), CV_32FC2).setTo(0);
  return result;
}

}  // namespace geoflow
