#include <tiffio.h>
#include <unistd.h>

#include <cstring>
#include <opencv2/core.hpp>
#include <vector>

#include "geoflow/formats/helper/video/caller.h"
#include "geoflow/formats/helper/video/jobs.h"

namespace geoflow {
namespace {

/// A tag of the current page, or its default.
template <class Number>
Number tag_of(TIFF* file, uint32_t tag) {
  Number value = 0;
  TIFFGetFieldDefaulted(file, tag, &value);
  return value;
}

/// OpenCV's depth for the page's samples, or -1.
int depth_of(TIFF* file) {
  const int bits = tag_of<uint16_t>(file, TIFFTAG_BITSPERSAMPLE);
  const int format = tag_of<uint16_t>(file, TIFFTAG_SAMPLEFORMAT);
  const bool is_signed = format == SAMPLEFORMAT_INT;
  if (format == SAMPLEFORMAT_IEEEFP) {
    return bits == 16 ? CV_16F : bits == 32 ? CV_32F : bits == 64 ? CV_64F : -1;
  }
  if (bits == 8) return is_signed ? CV_8S : CV_8U;
  if (bits == 16) return is_signed ? CV_16S : CV_16U;
  return bits == 32 ? CV_32S : -1;
}

/// Reads the strips or tiles of one plane, and returns whether they were whole.
bool read_plane(TIFF* file, uint16_t index, cv::Mat& plane) {
  const bool is_tiled = TIFFIsTiled(file) != 0;
  const int64_t width = is_tiled ? tag_of<uint32_t>(file, TIFFTAG_TILEWIDTH) : plane.cols;
  const int64_t height =
      is_tiled ? tag_of<uint32_t>(file, TIFFTAG_TILELENGTH)
               : std::min<int64_t>(tag_of<uint32_t>(file, TIFFTAG_ROWSPERSTRIP), plane.rows);
  check_limits(width, height);
  cv::Mat block(static_cast<int>(height), static_cast<int>(width), plane.type());
  if (block.empty()) return false;
  const auto bytes = static_cast<tmsize_t>(block.total() * block.elemSize());
  for (int y = 0; y < plane.rows; y += block.rows) {
    for (int x = 0; x < plane.cols; x += block.cols) {
      const tmsize_t got =
          is_tiled
              ? TIFFReadEncodedTile(file, TIFFComputeTile(file, x, y, 0, index), block.data, bytes)
              : TIFFReadEncodedStrip(file, TIFFComputeStrip(file, y, index), block.data, bytes);
      if (got < 0) return false;
      const cv::Rect part = cv::Rect({x, y}, block.size()) & cv::Rect({}, plane.size());
      block(cv::Rect({}, part.size())).copyTo(plane(part));
    }
  }
  return true;
}

/// Grey or RGB samples as they are stored.
cv::Mat read_samples(TIFF* file, cv::Size size, int depth, int channels) {
  const bool is_planar = tag_of<uint16_t>(file, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  std::vector<cv::Mat> planes(is_planar ? channels : 1);
  for (size_t index = 0; index < planes.size(); ++index) {
    planes[index].create(size, CV_MAKETYPE(depth, is_planar ? 1 : channels));
    if (!read_plane(file, index, planes[index])) return {};
  }
  cv::Mat samples;
  cv::merge(planes, samples);
  if (depth != CV_32S || tag_of<uint16_t>(file, TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_INT) {
    return samples;
  }
  cv::Mat wide(size, CV_64FC(channels));  // OpenCV has no unsigned 32 bits.
  std::copy_n(samples.ptr<uint32_t>(), samples.total() * channels, wide.ptr<double>());
  return wide;
}

/// Any other kind, such as a palette or YCbCr, as 8-bit RGBA.
cv::Mat read_rgba(TIFF* file, cv::Size size) {
  cv::Mat rgba(size, CV_8UC4);
  const int as_stored = tag_of<uint16_t>(file, TIFFTAG_ORIENTATION);
  const int is_whole =
      TIFFReadRGBAImageOriented(file, size.width, size.height, rgba.ptr<uint32_t>(), as_stored, 1);
  return is_whole != 0 ? rgba : cv::Mat();
}

/// Grey or RGB, perhaps with alpha. Empty if the page cannot be decoded.
cv::Mat read_page(TIFF* file) {
  const auto width = tag_of<uint32_t>(file, TIFFTAG_IMAGEWIDTH);
  const auto height = tag_of<uint32_t>(file, TIFFTAG_IMAGELENGTH);
  check_limits(width, height);
  const cv::Size size(static_cast<int>(width), static_cast<int>(height));
  const int depth = depth_of(file);
  const int channels = tag_of<uint16_t>(file, TIFFTAG_SAMPLESPERPIXEL);
  const int colours = tag_of<uint16_t>(file, TIFFTAG_PHOTOMETRIC);
  if (size.empty()) return {};
  if (depth < 0 || channels < 1 || channels > 4 || colours > PHOTOMETRIC_RGB) {
    return read_rgba(file, size);
  }
  cv::Mat image = read_samples(file, size, depth, channels);
  if (colours == PHOTOMETRIC_MINISWHITE && image.channels() == 1 && depth <= CV_16S) image = ~image;
  return image;
}

cv::Mat as_bgr(const cv::Mat& image) {
  if (image.channels() < 3) return image;
  std::vector<cv::Mat> channels;
  cv::split(image, channels);
  std::swap(channels[0], channels[2]);
  cv::Mat swapped;
  cv::merge(channels, swapped);
  return swapped;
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
      if (!image.empty()) send_matrix(as_bgr(image));
    }
    if (TIFFLastDirectory(file) != 0) return {};
    if (TIFFReadDirectory(file) == 0) return {.is_damaged = true};
  }
}

}  // namespace geoflow
