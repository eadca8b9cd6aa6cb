#include <tiffio.h>
#include <unistd.h>

#include <opencv2/core.hpp>
#include <utility>

#include "geoflow/formats/helper/video/caller.h"
#include "geoflow/formats/helper/video/jobs.h"
#include "geoflow/formats/image/tiff_samples.h"

namespace geoflow {
namespace {

/// A palette, YCbCr or the like, as 8-bit BGRA.
cv::Mat read_bgra(TIFF* file, cv::Size size) {
  cv::Mat_<cv::Vec4b> image(size);
  const int as_stored = tag_of<uint16_t>(file, TIFFTAG_ORIENTATION);
  const int is_whole =
      TIFFReadRGBAImageOriented(file, size.width, size.height, image.ptr<uint32_t>(), as_stored, 1);
  if (is_whole == 0) return {};
  for (cv::Vec4b& pixel : image) std::swap(pixel[0], pixel[2]);
  return image;
}

/// Grey or BGR, perhaps with alpha. Empty if the page cannot be decoded.
cv::Mat read_page(TIFF* file) {
  if (const auto samples = read_tiff_samples(file, check_limits)) return *samples;
  const auto width = tag_of<uint32_t>(file, TIFFTAG_IMAGEWIDTH);
  const auto height = tag_of<uint32_t>(file, TIFFTAG_IMAGELENGTH);
  check_limits(width, height);
  const cv::Size size(static_cast<int>(width), static_cast<int>(height));
  return size.empty() ? cv::Mat() : read_bgra(file, size);
}

}  // namespace

VideoNote decode_tiff_pages() {
  TIFF* file = TIFFFdOpen(STDIN_FILENO, "", "rm");  // Mapping it would fill the memory.
  if (file == nullptr) refuse("the TIFF file is truncated or damaged; copy or write it again");
  tell({.kind = VideoNote::opened, .expected_frames = TIFFNumberOfDirectories(file)});
  while (true) {
    const auto kind = tag_of<uint32_t>(file, TIFFTAG_SUBFILETYPE);
    if ((kind & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0) {
      const cv::Mat image = read_page(file);
      tell({.kind = image.empty() ? VideoNote::lost : VideoNote::frame,
            .orientation = tag_of<uint16_t>(file, TIFFTAG_ORIENTATION)});
      if (!image.empty()) send_matrix(image);
    }
    if (TIFFLastDirectory(file) != 0) return {};
    if (TIFFReadDirectory(file) == 0) return {.is_damaged = true};
  }
}

}  // namespace geoflow
