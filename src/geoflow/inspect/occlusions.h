#pragma once

#include <opencv2/core/mat.hpp>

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

}  // namespace geoflow
