#include "geoflow/inputs/frames.h"

#include <array>

#include "geoflow/formats/array/npz.h"
#include "geoflow/formats/image/pfm.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"
#include "geoflow/inputs/intensity.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/io.h"

namespace geoflow {
namespace {

/// The image without its alpha, in a depth that is a C++ type.
cv::Mat checked_colours(const cv::Mat& image, const Origin& origin) {
  if (image.empty()) throw Error(printable(origin.name()) + " is empty; give an image");
  if (image.dims != 2 || image.channels() > 4) {
    origin.refuse("an image has two axes and 1 to 4 channels; put the channels last");
  }
  origin.checked_size(image.cols, image.rows);
  const cv::Mat colours = without_alpha(image);
  return colours.depth() == CV_16F ? to_floats(colours) : colours;
}

/// Whether two deep images may share a unit. A float and an integer frame seldom do.
bool are_alike(const cv::Mat& first, const cv::Mat& second) {
  return first.depth() != CV_8U && second.depth() != CV_8U &&
         (first.depth() >= CV_32F) == (second.depth() >= CV_32F);
}

/// `remedy` ends a warning, if it matters that another frame gets another range.
cv::Mat by_own_range(const cv::Mat& colours, const Origin& origin, const char* remedy) {
  if (colours.depth() == CV_8U) return colours;
  const IntensityScale scale = find_intensity_scale({&colours, 1});
  cv::Mat frame = to_8_bits(colours, scale, origin);
  if (scale.stretched && remedy != nullptr) {
    origin.warn(std::string("the image was stretched to 8 bits by its own range; ") + remedy);
  }
  return frame;
}

Decoding decoding_for(bool upright) {
  return {upright ? Orientation::upright : Orientation::stored};
}

}  // namespace

cv::Mat as_frame(const cv::Mat& image, const Origin& origin) {
  return by_own_range(checked_colours(image, origin), origin, nullptr);
}

Frames as_frames_of_any_size(const Frames& images, const Origin& first, const Origin& second) {
  const std::array colours = {checked_colours(images.first, first),
                              checked_colours(images.second, second)};
  if (!are_alike(colours[0], colours[1])) {
    const char* remedy = "give both frames one type, so that they share a range";
    return {by_own_range(colours[0], first, remedy), by_own_range(colours[1], second, remedy)};
  }
  const IntensityScale scale = find_intensity_scale(colours);
  return {to_8_bits(colours[0], scale, first), to_8_bits(colours[1], scale, second)};
}

Frames as_frames(const Frames& images, const Origin& first, const Origin& second) {
  Frames frames = as_frames_of_any_size(images, first, second);
  if (frames.first.size() != frames.second.size()) {
    second.refuse("the image is " + to_text(frames.second.size()) + " but " + first.name() +
                  " is " + to_text(frames.first.size()) + "; give two frames of one size");
  }
  return frames;
}

Frames as_frames(const Frames& images, const Warn& warn) {
  return as_frames(images, Origin("frame 1", warn), Origin("frame 2", warn));
}

cv::Mat image_of(const Array& array, const Origin& origin) {
  return as_map(array, origin, {.channels_are_last = true});
}

cv::Mat read_deep_frame(InputFile& file, const Decoding& decoding) {
  if (!is_array(file) && !is_pfm(file)) return decode_image(file, decoding);
  const cv::Mat image = is_pfm(file) ? read_pfm(file) : image_of(read_array(file), file);
  const bool keeps_alpha = decoding.alpha == Alpha::keep;
  return swap_red_and_blue(keeps_alpha ? image : checked_colours(image, file));
}

cv::Mat read_frame(InputFile& file, Orientation orientation) {
  return as_frame(read_deep_frame(file, {orientation}), file);
}

cv::Mat read_image(const std::string& path, const Warn& warn, bool upright) {
  InputFile file(path, warn);
  return by_own_range(checked_colours(read_deep_frame(file, decoding_for(upright)), file), file,
                      "read the frames of a pair with read_frames, so that they share one");
}

cv::Mat read_image(const std::string& path) {
  return read_image(path, {});
}

std::pair<cv::Mat, cv::Mat> read_frames(const std::string& path1, const std::string& path2,
                                        const Warn& warn, bool upright) {
  InputFile first(path1, warn);
  const cv::Mat image = read_deep_frame(first, decoding_for(upright));
  InputFile second(path2, warn);
  const Frames frames =
      as_frames({image, read_deep_frame(second, decoding_for(upright))}, first, second);
  return {frames.first, frames.second};
}

}  // namespace geoflow
