#pragma once

#include "geoflow/frame/prepared_frame.h"

namespace geoflow {

/// The flow of `frame`, from that of frame.shrunk(), by joint bilateral upsampling (Kopf et al.,
/// 2007): each pixel blends the four nearest motions, by bilinear weight times the likeness of
/// their pixels' colours to its own.
cv::Mat enlarge_flow(Context& context, const cv::Mat& flow, const PreparedFrame& frame);

}  // namespace geoflow
