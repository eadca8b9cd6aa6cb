#include <algorithm>

#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/image/image.h"
#include "geoflow/formats/image/jpeg.h"
#include "geoflow/formats/image/opencv_codecs.h"
#include "geoflow/formats/image/pfm.h"
#include "geoflow/formats/raster.h"

namespace geoflow {
namespace {

constexpr int kBytes = 1 << CV_8U;
constexpr int kIntegers = kBytes | 1 << CV_16U;
constexpr int kFloats = 1 << CV_32F;
constexpr int kAnyDepth = (1 << (CV_64F + 1)) - 1;

constexpr ImageFormat kOwnFormats[] = {{.extension = ".png", .depths = kIntegers, .alpha = true},
                                       {.extension = ".jpg", .depths = kBytes},
                                       {.extension = ".jpeg", .depths = kBytes},
                                       {.extension = ".pfm", .depths = kFloats},
                                       {.extension = ".npy", .depths = kAnyDepth, .alpha = true}};

constexpr ImageFormat kOpenCvFormats[] = {
    {.extension = ".bmp", .depths = kBytes},
    {.extension = ".webp", .depths = kBytes, .alpha = true},
    {.extension = ".tif", .depths = kAnyDepth, .alpha = true},
    {.extension = ".tiff", .depths = kAnyDepth, .alpha = true},
    {.extension = ".exr", .depths = kFloats, .alpha = true},
    {.extension = ".jp2", .depths = kIntegers},
    {.extension = ".pgm", .depths = kIntegers, .colour = false},
    {.extension = ".ppm", .depths = kIntegers, .grey = false},
    {.extension = ".pnm", .depths = kIntegers}};

const ImageFormat* find_format(std::span<const ImageFormat> formats, const OutputFile& file) {
  const auto found = std::ranges::find(formats, file.extension(), &ImageFormat::extension);
  return found == formats.end() ? nullptr : &*found;
}

float white_of(int depth) {
  if (depth >= CV_32F) return 1;
  return depth <= CV_8S ? UINT8_MAX : UINT16_MAX;
}

template <class Number>
cv::Mat with_white_of(const cv::Mat& image) {
  const float gain = white_of(cv::DataType<Number>::depth) / white_of(image.depth());
  return map_numbers<float>(to_floats(image),
                            [gain](float x) { return cv::saturate_cast<Number>(gain * x); });
}

cv::Mat with_depth_for(const ImageFormat& format, const cv::Mat& image, const Origin& origin) {
  if (format.holds(image.depth())) return image;
  if (format.holds(CV_32F)) return with_white_of<float>(image);
  const bool deep = format.holds(CV_16U);
  origin.warn(std::string("the image is rounded to ") + (deep ? "16" : "8") +
              " unsigned bits; .tif and .npy keep it whole");
  return deep ? with_white_of<uint16_t>(image) : with_white_of<uint8_t>(image);
}

cv::Mat with_channels_for(const ImageFormat& format, const cv::Mat& image, const Origin& origin) {
  const int channels = image.channels();
  if (channels == 2 || channels > 4 || (channels > 1 && !format.colour)) {
    origin.refuse("this format cannot hold " + std::to_string(channels) + " channels; write .npy");
  }
  if (channels == 1 && !format.grey) return pick_channels(image, {0, 0, 0});
  if (channels < 4 || format.alpha) return image;
  origin.warn("the alpha channel is left out; .png and .tif keep it");
  return without_alpha(image);
}

}  // namespace

const ImageFormat* image_format_of(const OutputFile& file) {
  if (const ImageFormat* own = find_format(kOwnFormats, file)) return own;
  const ImageFormat* other = find_format(kOpenCvFormats, file);
  return other != nullptr && has_opencv_codecs() ? other : nullptr;
}

void write_image(OutputFile& file, const cv::Mat& image, const Warn& warn) {
  const Origin origin(file.path(), warn);
  if (image.empty() || image.dims != 2) origin.refuse("nothing to write; give an image");
  const ImageFormat* named = image_format_of(file);
  const ImageFormat& format = named != nullptr ? *named : kOwnFormats[0];
  if (format.extension == ".npy") return write_npy(file, swap_red_and_blue(image));

  const cv::Mat pixels = with_depth_for(format, with_channels_for(format, image, origin), origin);
  if (format.extension == ".png") {
    write_png(file, pixels);
  } else if (format.extension == ".jpg" || format.extension == ".jpeg") {
    write_jpeg(file, pixels);
  } else if (format.extension == ".pfm") {
    write_pfm(file, swap_red_and_blue(pixels));
  } else {
    file.write(encode_with_opencv(pixels, format.extension, origin));
    file.commit();
  }
  if (named == nullptr && file.is_named_as_a_format()) {
    const bool lacks_helper = find_format(kOpenCvFormats, file) != nullptr;
    origin.warn("images cannot be written as " + file.extension() +
                (lacks_helper ? " without the program geoflow-codecs" : "") +
                ", so the file holds a PNG; end its name in .png");
  }
}

}  // namespace geoflow
