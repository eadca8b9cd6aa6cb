#pragma once

/// The size at which the stages run. Both frames of the pairs here must be prepared.

#include <vector>

#include "geoflow/pipeline/pair.h"

namespace geoflow {

/// The effort that the options ask for, in either way.
inline Effort effort_of(const FlowOptions& options) {
  return std::max(options.effort, options.fast ? Effort::fast : Effort::full);
}

/// Whether large frames have no more detail than half their size can hold. Given matches may be
/// finer than the frames, so such a pair never has.
bool is_soft(Context& context, const Pair& pair);

/// Whether frames of this size leave enough to match at half of it.
bool can_shrink(cv::Size size);

/// The pair at half its size. `matches` receives its matches.
Pair shrunk(Context& context, const Pair& pair, std::vector<cv::Vec4f>& matches);

}  // namespace geoflow
