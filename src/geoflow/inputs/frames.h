#pragma once

/// Frames as the methods take them: CV_8UC1 or CV_8UC3.
///
/// An image may have any depth and 1 to 4 channels. missing.h says what becomes of alpha, the
/// second or the fourth, and of missing pixels, and intensity.h of more than 8 bits. An image that
/// needs no change is not copied.

#include <opencv2/core/mat.hpp>

#include "geoflow/formats/array/array.h"
#include "geoflow/formats/image/image.h"
#include "geoflow/formats/input_file.h"

namespace geoflow {

struct Frames {
  cv::Mat first;
  cv::Mat second;
  /// Not 0 where either frame was missing or ignored, and has been inpainted. Empty without such
  /// pixels, and if the frames differ in size.
  cv::Mat unknown = {};
};

/// One image on its own, such as a guide.
cv::Mat as_frame(const cv::Mat& image, const Origin& origin);

/// Two images of any sizes, by one range, so that equal numbers become equal intensities. `ignore`
/// is as in FlowOptions.
Frames as_frames_of_any_size(const Frames& images, const Origin& first, const Origin& second,
                             const cv::Mat& ignore = {});

/// The same for two images that must have one size.
Frames as_frames(const Frames& images, const Origin& first, const Origin& second,
                 const cv::Mat& ignore = {});

/// The same for the arguments "frame 1" and "frame 2" of a function.
Frames as_frames(const Frames& images, const Warn& warn, const cv::Mat& ignore = {});

/// The same for frame 1 alone.
Frames as_first_frame(const cv::Mat& image, const Origin& origin, const cv::Mat& ignore);

/// A mask of any depth as CV_8UC1, which is not 0 where any of its colours is. Empty stays empty.
cv::Mat as_ignore_mask(const cv::Mat& mask, const Origin& origin);

/// An array, with any channels first or last, as an image for the functions above.
cv::Mat image_of(const Array& array, const Origin& origin);

/// Reads an image, a PFM or a NumPy array, whose colour is RGB, as grey, BGR or BGRA in its own
/// depth, for the functions above.
cv::Mat read_deep_frame(InputFile& file, const Decoding& decoding = {});

/// The same with any alpha, for one of a pair.
cv::Mat read_pair_image(InputFile& file, Orientation orientation);

/// as_frame() of read_deep_frame().
cv::Mat read_frame(InputFile& file, Orientation orientation = Orientation::stored);

}  // namespace geoflow
