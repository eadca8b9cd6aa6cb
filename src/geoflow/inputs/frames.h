#pragma once

/// Frames as the methods take them: CV_8UC1 or CV_8UC3.
///
/// An image may have any depth and 1 to 4 channels. Alpha, the second or the fourth, is dropped,
/// and levels.h says what becomes of more than 8 bits. An image that needs no change is not copied.

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/input_file.h"

namespace geoflow {

struct Frames {
  cv::Mat first;
  cv::Mat second;
};

/// One image on its own, such as a guide.
cv::Mat as_frame(const cv::Mat& image, const Origin& origin);

/// Two images of any sizes, by one range, so that equal numbers become equal levels.
Frames as_frames_of_any_size(const Frames& images, const Origin& first, const Origin& second);

/// The same for two images that must have one size.
Frames as_frames(const Frames& images, const Origin& first, const Origin& second);

/// The same for the arguments "frame 1" and "frame 2" of a function.
Frames as_frames(const Frames& images, const Warn& warn);

/// An image file as grey or BGR, in its own depth. Pass it to one of the functions above.
cv::Mat read_deep_frame(InputFile& file);

/// as_frame(read_deep_frame()).
cv::Mat read_frame(InputFile& file);

}  // namespace geoflow
