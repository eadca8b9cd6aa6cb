#pragma once

#include "geoflow/frame/half_frame.h"

namespace geoflow {

/// Whether two frames show the same scene. `logit` is the network's opinion, which was trained on
/// generated scenes alone. Unless it is sure, the frames' gradients along `flow` may overrule it:
/// they do not correlate in noise, they do in a faint still scene, and a lone object's flow
/// explains much of what changes.
bool are_related(const HalfFrame& frame1, const HalfFrame& frame2, const cv::Mat& flow,
                 float logit);

}  // namespace geoflow
