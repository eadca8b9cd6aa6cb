#include "geoflow/formats/image/image.h"

#include "geoflow/formats/image/exif.h"
#include "geoflow/formats/image/jpeg.h"
#include "geoflow/formats/image/opencv_codecs.h"
#include "geoflow/formats/raster.h"

namespace geoflow {
namespace {

constexpr std::string_view kOrientationWarning = "its Exif orientation ";

cv::Mat with_alpha_as_asked(const cv::Mat& image, Alpha alpha) {
  if (alpha == Alpha::drop) return without_alpha(image);
  return image.channels() == 2 ? pick_channels(image, {0, 0, 0, 1}) : image;
}

cv::Mat decode_as_stored(InputFile& file, const Decoding& decoding, int& orientation) {
  if (is_png(file)) return read_png(file, decoding.alpha, &orientation, decoding.palette);
  if (is_jpeg(file)) return read_jpeg(file, &orientation);
  if (is_pnm(file)) return with_alpha_as_asked(read_pnm(file, decoding.range), decoding.alpha);
  if (is_opencv_image(file)) {
    return with_alpha_as_asked(decode_with_opencv(file, &orientation), decoding.alpha);
  }
  std::string kinds(kImageFormats);
  kinds += " image";
  if (file.peek(1).empty()) file.refuse("the file is empty; give a " + kinds);
  file.refuse("not a " + kinds + "; convert it, or check the order of the files");
}

}  // namespace

bool is_image(InputFile& file) {
  return is_png(file) || is_jpeg(file) || is_pnm(file) || is_opencv_image(file);
}

cv::Mat decode_image(InputFile& file, const Decoding& decoding) {
  int orientation = 1;
  cv::Mat image = decode_as_stored(file, decoding, orientation);
  if (orientation == 1) return image;
  if (decoding.orientation == Orientation::upright) return turn_upright(image, orientation);
  file.warn(std::string(kOrientationWarning) + std::to_string(orientation) + " (" +
            describe_orientation(orientation) +
            ") is ignored; if the other inputs were made on the upright image, give --upright");
  return image;
}

bool is_orientation_warning(std::string_view message) {
  return message.find(kOrientationWarning) != message.npos;
}

}  // namespace geoflow
