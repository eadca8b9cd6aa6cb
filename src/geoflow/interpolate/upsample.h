#pragma once

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// Flow at every pixel of `frame`, as CV_32FC2: `reference` plus a blend of the models of the four
/// nearest cells, by bilinear weight times the likeness of the pixel's colour to the cell's.
cv::Mat upsample(Context& context, const cv::Mat& frame, const HalfFrame& half,
                 const Models& models, const AffineMotion& reference);

}  // namespace geoflow
