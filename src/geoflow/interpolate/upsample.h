#pragma once

#include "geoflow/frame/exposure.h"
#include "geoflow/frame/prepared_frame.h"
#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// Flow at every pixel of frame 1, as CV_32FC2: `reference` plus a bilinear blend of the models of
/// the four nearest cells. Where those differ, each also counts by how like the pixel's colour is
/// to the cell's, and to that of its target in frame 2. That frame may be null.
cv::Mat upsample(Context& context, const PreparedFrame& frame1, const PreparedFrame* frame2,
                 ExposureTransfer exposure, const Models& models, const AffineMotion& reference);

}  // namespace geoflow
