#pragma once

#include <vector>

#include "geoflow/frame/descriptors.h"

namespace geoflow {

/// All that the matcher needs of one frame. Level l has 1 / 2^l of its width and height.
/// Nothing changes it once it is built, so any number of pairs may share it at once.
struct Pyramid {
  cv::Size size() const { return {levels[0].width(), levels[0].height()}; }
  int top() const { return static_cast<int>(levels.size()) - 1; }

  std::vector<Luminance> levels;
  std::vector<Descriptors> descriptors;  ///< Empty below `finest`.
  int finest = 0;                        ///< The level on which the search ends.
};

/// The level on which every seed of either frame can afford to try every pixel of the other.
int top_level(cv::Size frame1, cv::Size frame2);

/// Prepares a CV_8UC1 or CV_8UC3 frame for matching with one of the size `partner`. With `fast`,
/// the search ends at half size. The result lies in `arena`, and may outlive `context`.
Pyramid prepare_frame(Context& context, Arena& arena, const cv::Mat& frame, cv::Size partner,
                      bool fast);

/// The pyramid alone, for a frame that is only warped by a motion prior.
Pyramid prepare_for_warping(Context& context, const cv::Mat& frame, int top);

/// Prepares an image that is level `finest` of a frame. The levels below it stay empty.
Pyramid prepare_from_level(Context& context, Luminance image, int finest, int top);

}  // namespace geoflow
