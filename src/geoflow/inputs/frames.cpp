#include "geoflow/inputs/frames.h"

#include <array>

#include "geoflow/formats/array/npz.h"
#include "geoflow/formats/image/pfm.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"
#include "geoflow/inputs/intensity.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/inputs/missing.h"
#include "geoflow/io.h"

namespace geoflow {
namespace {

/// The image in a depth that is a C++ type.
cv::Mat checked_image(const cv::Mat& image, const Origin& origin) {
  if (image.empty()) throw Error(printable(origin.name()) + " is empty; give an image");
  if (image.dims != 2 || image.channels() > 4) {
    origin.refuse("an image has two axes and 1 to 4 channels; put the channels last");
  }
  origin.checked_size(image.cols, image.rows);
  return image.depth() == CV_16F ? to_floats(image) : image;
}

cv::Mat checked_colours(const cv::Mat& image, const Origin& origin) {
  return without_alpha(checked_image(image, origin));
}

/// The colours of one of a pair, and the pixels that do not count.
struct Picture {
  Picture(const cv::Mat& image, const Origin& origin, const cv::Mat& ignore)
      : colours(visible_colours(checked_image(image, origin))) {
    if (!ignore.empty() && ignore.size() != image.size()) {
      origin.refuse("the image is " + to_text(image.size()) +
                    " but the mask of what to ignore is " + to_text(ignore.size()) +
                    "; give a mask of the frames' size");
    }
    const cv::Mat missing = missing_pixels(colours);
    if (!missing.empty() && std::ranges::count(numbers_of<uchar>(missing), 0) == 0) {
      origin.refuse(
          "every pixel is nan, inf or a no-data mark; give an image that shows something");
    }
    unknown = either_unknown(missing, ignore);
  }

  cv::Mat colours, unknown;
};

/// Whether two deep images may share a unit. A float and an integer frame seldom do.
bool are_alike(const cv::Mat& first, const cv::Mat& second) {
  return first.depth() != CV_8U && second.depth() != CV_8U &&
         (first.depth() >= CV_32F) == (second.depth() >= CV_32F);
}

/// `remedy` ends a warning, if it matters that another frame gets another range.
cv::Mat by_own_range(const Picture& picture, const Origin& origin, const char* remedy) {
  const auto& [colours, unknown] = picture;
  if (colours.depth() == CV_8U) return inpaint(colours, unknown);
  const IntensityScale scale = find_intensity_scale({&colours, 1}, unknown);
  cv::Mat frame = inpaint(to_8_bits(colours, scale), unknown);
  if (scale.stretched && remedy != nullptr) {
    origin.warn(std::string("the image was stretched to 8 bits by its own range; ") + remedy);
  }
  return frame;
}

Orientation orientation_for(bool upright) {
  return upright ? Orientation::upright : Orientation::stored;
}

}  // namespace

cv::Mat as_frame(const cv::Mat& image, const Origin& origin) {
  return by_own_range({checked_colours(image, origin), origin, {}}, origin, nullptr);
}

Frames as_first_frame(const cv::Mat& image, const Origin& origin, const cv::Mat& ignore) {
  const Picture picture(image, origin, as_ignore_mask(ignore, Origin("ignore")));
  return {by_own_range(picture, origin, nullptr), {}, picture.unknown};
}

cv::Mat as_ignore_mask(const cv::Mat& mask, const Origin& origin) {
  if (mask.empty() || (mask.type() == CV_8UC1 && mask.dims == 2)) return mask;
  const cv::Mat numbers = to_floats(checked_colours(mask, origin));
  cv::Mat bytes = large_mat(mask.size(), CV_8UC1);
  for (int y = 0; y < mask.rows; ++y) {
    for (int x = 0; x < mask.cols; ++x) {
      const std::span pixel(numbers.ptr<float>(y, x), numbers.channels());
      *bytes.ptr(y, x) =
          static_cast<uchar>(std::ranges::any_of(pixel, [](float number) { return number != 0; }));
    }
  }
  return bytes;
}

Frames as_frames_of_any_size(const Frames& images, const Origin& first, const Origin& second,
                             const cv::Mat& ignore) {
  const cv::Mat mask = as_ignore_mask(ignore, Origin("ignore"));
  const Picture one(images.first, first, mask), two(images.second, second, mask);
  const cv::Mat unknown = one.colours.size() == two.colours.size()
                              ? either_unknown(one.unknown, two.unknown)
                              : cv::Mat();
  if (!are_alike(one.colours, two.colours)) {
    const char* remedy = "give both frames one type, so that they share a range";
    return {by_own_range(one, first, remedy), by_own_range(two, second, remedy), unknown};
  }
  const IntensityScale scale = find_intensity_scale(std::array{one.colours, two.colours}, mask);
  return {inpaint(to_8_bits(one.colours, scale), one.unknown),
          inpaint(to_8_bits(two.colours, scale), two.unknown), unknown};
}

Frames as_frames(const Frames& images, const Origin& first, const Origin& second,
                 const cv::Mat& ignore) {
  Frames frames = as_frames_of_any_size(images, first, second, ignore);
  if (frames.first.size() != frames.second.size()) {
    second.refuse("the image is " + to_text(frames.second.size()) + " but " + first.name() +
                  " is " + to_text(frames.first.size()) + "; give two frames of one size");
  }
  return frames;
}

Frames as_frames(const Frames& images, const Warn& warn, const cv::Mat& ignore) {
  return as_frames(images, Origin("frame 1", warn), Origin("frame 2", warn), ignore);
}

cv::Mat image_of(const Array& array, const Origin& origin) {
  return as_map(array, origin);
}

cv::Mat read_deep_frame(InputFile& file, const Decoding& decoding) {
  if (!is_array(file) && !is_pfm(file)) return decode_image(file, decoding);
  const cv::Mat image = is_pfm(file) ? read_pfm(file) : image_of(read_array(file), file);
  const bool keeps_alpha = decoding.alpha == Alpha::keep;
  return swap_red_and_blue(keeps_alpha ? image : checked_colours(image, file));
}

cv::Mat read_pair_image(InputFile& file, Orientation orientation) {
  return read_deep_frame(file, {orientation, Alpha::keep});
}

cv::Mat read_frame(InputFile& file, Orientation orientation) {
  return as_frame(read_deep_frame(file, {orientation}), file);
}

cv::Mat read_image(const std::string& path, const Warn& warn, bool upright) {
  InputFile file(path, warn);
  return by_own_range(
      {checked_colours(read_deep_frame(file, {orientation_for(upright)}), file), file, {}}, file,
      "read the frames of a pair with read_frames, so that they share one");
}

cv::Mat read_image(const std::string& path) {
  return read_image(path, {});
}

std::pair<cv::Mat, cv::Mat> read_frames(const std::string& path1, const std::string& path2,
                                        const Warn& warn, bool upright) {
  InputFile first(path1, warn);
  const cv::Mat image = read_pair_image(first, orientation_for(upright));
  InputFile second(path2, warn);
  const Frames frames =
      as_frames({image, read_pair_image(second, orientation_for(upright))}, first, second);
  return {frames.first, frames.second};
}

}  // namespace geoflow
