#pragma once

/// Which pixels are hidden. Four features are weighed, each from 0 to 1 and averaged over 3 x 3
/// pixels:
///
///   - no pixel of the backward flow lands here;
///   - the flow fails the forward-backward check of Sundaram, Brox and Keutzer (ECCV 2010);
///   - the frames differ along the flow, once their exposure is made equal;
///   - that difference has structure, so it is no change of light.
///
/// The first alone takes a surface that shrinks for a hidden one, and the second marks both sides
/// of a motion boundary. The frames also show hidden strips that a smooth flow passes over.

#include <opencv2/core/mat.hpp>

#include "geoflow/frame/prepared_frame.h"

namespace geoflow {

/// The pixels of the first frame that are hidden in the second or leave it: a CV_8UC1 mask with
/// 255 there and 0 elsewhere. Swap the flows, and the frames, for the second frame's mask.
///
/// `forward` and `backward` are CV_32FC2 of one size. A pixel whose own flow is not finite counts
/// as hidden. The frames are those of inputs/frames.h, at the flows' size, or both empty; with them
/// the mask is more accurate. `threads` is as in FlowOptions, and does not change the result.
/// Throws Error on other input.
cv::Mat find_occlusions(const cv::Mat& forward, const cv::Mat& backward, const cv::Mat& frame1,
                        const cv::Mat& frame2, int threads);

/// The same for input that is known to be valid, with a continuous `backward`. The frames may both
/// be null.
cv::Mat find_occlusions(Context& context, const cv::Mat& forward, const cv::Mat& backward,
                        const PreparedFrame* frame1, const PreparedFrame* frame2);

}  // namespace geoflow
