#include "geoflow/formats/image/tiff_samples.h"

#include <algorithm>
#include <cstring>
#include <memory>
#include <opencv2/core.hpp>

namespace geoflow {
namespace {

/// A tile may be larger than the image, but not by more than this.
constexpr uint64_t kMostSurplusBytes = uint64_t{1} << 28;

using Tiff = std::unique_ptr<TIFF, void (*)(TIFF*)>;

/// A file in memory, as libtiff reads it.
struct Memory {
  static Memory& of(thandle_t handle) { return *static_cast<Memory*>(handle); }

  Tiff open() {
    const auto read = [](thandle_t handle, void* to, tmsize_t count) {
      Memory& own = of(handle);
      const toff_t start = std::min(own.position, own.size);
      count = static_cast<tmsize_t>(std::min<toff_t>(count, own.size - start));
      std::memcpy(to, own.data + start, count);
      own.position += count;
      return count;
    };
    const auto seek = [](thandle_t handle, toff_t offset, int whence) {
      Memory& own = of(handle);
      if (whence != SEEK_SET) offset += whence == SEEK_CUR ? own.position : own.size;
      return own.position = offset;
    };
    return {TIFFClientOpen(
                "", "r", this, read, [](thandle_t, void*, tmsize_t) { return tmsize_t{-1}; }, seek,
                [](thandle_t) { return 0; }, [](thandle_t handle) { return of(handle).size; },
                nullptr, nullptr),
            TIFFClose};
  }

  const uchar* data;
  toff_t size;
  toff_t position = 0;
};

struct Layout {
  explicit Layout(TIFF* tiff)
      : width(tag_of<uint32_t>(tiff, TIFFTAG_IMAGEWIDTH)),
        height(tag_of<uint32_t>(tiff, TIFFTAG_IMAGELENGTH)),
        channels(tag_of<uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL)),
        bits(tag_of<uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE)),
        format(tag_of<uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT)),
        photometric(tag_of<uint16_t>(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK)),
        planar(tag_of<uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE) {}

  bool is_packed() const { return bits < 16 && bits != 8; }

  /// An OpenCV depth of the samples' width, or -1.
  int depth() const {
    if (format == SAMPLEFORMAT_IEEEFP) {
      if (bits == 16) return CV_16F;
      if (bits == 32) return CV_32F;
    } else if (format == SAMPLEFORMAT_INT) {
      if (bits == 8) return CV_8S;
      if (bits == 16) return CV_16S;
    } else if (format == SAMPLEFORMAT_UINT || format == SAMPLEFORMAT_VOID) {
      if (bits <= 16) return bits <= 8 ? CV_8U : CV_16U;
    } else {
      return -1;
    }
    if (bits == 32) return CV_32S;
    return bits == 64 ? CV_64F : -1;
  }

  int64_t width, height;
  int channels, bits, format, photometric;
  bool planar;
};

/// Copies sample `index` of a stored row to `to`.
void copy_sample(const uchar* row, size_t index, const Layout& layout, uchar* to) {
  const int bits = layout.bits;
  if (!layout.is_packed()) {
    std::memcpy(to, row + index * bits / 8, bits / 8);
    return;
  }
  unsigned value = 0;
  for (size_t bit = index * bits; bit < (index + 1) * bits; ++bit) {
    value = value << 1 | (row[bit / 8] >> (7 - bit % 8) & 1);
  }
  if (bits < 8) {
    *to = value * UINT8_MAX / ((1U << bits) - 1);
  } else {
    const auto wide = static_cast<uint16_t>(value << (16 - bits));
    std::memcpy(to, &wide, sizeof wide);
  }
}

/// Reads all strips or tiles of all planes into `image`. Returns false if one is damaged.
bool read_blocks(TIFF* tiff, const Layout& layout, cv::Mat& image) {
  const bool tiled = TIFFIsTiled(tiff) != 0;
  const int64_t across = tiled ? tag_of<uint32_t>(tiff, TIFFTAG_TILEWIDTH) : layout.width;
  const int64_t down = tag_of<uint32_t>(tiff, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP);
  const uint64_t bytes = tiled ? TIFFTileSize64(tiff) : TIFFStripSize64(tiff);
  const int64_t row_bytes = tiled ? TIFFTileRowSize(tiff) : TIFFScanlineSize(tiff);
  if (across < 1 || down < 1 || bytes > image.total() * image.elemSize() + kMostSurplusBytes) {
    return false;
  }
  const auto block = std::make_unique_for_overwrite<uchar[]>(bytes);
  const int together = layout.planar ? 1 : layout.channels;
  const size_t sample_bytes = image.elemSize1();
  uint32_t index = 0;
  for (int plane = 0; plane < layout.channels; plane += together) {
    for (int64_t top = 0; top < layout.height; top += down) {
      for (int64_t left = 0; left < layout.width; left += across) {
        const int64_t rows = std::min(down, layout.height - top);
        const int64_t samples = std::min(across, layout.width - left) * together;
        const auto read = tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
        if (read(tiff, index++, block.get(), static_cast<tmsize_t>(bytes)) < rows * row_bytes) {
          return false;
        }
        const size_t step = layout.planar ? image.elemSize() : sample_bytes;
        for (int64_t y = 0; y < rows; ++y) {
          uchar* to = image.ptr(static_cast<int>(top + y), static_cast<int>(left));
          for (int64_t i = 0; i < samples; ++i) {
            copy_sample(&block[y * row_bytes], i, layout, to + plane * sample_bytes + i * step);
          }
        }
      }
    }
  }
  return true;
}

template <class Integer>
cv::Mat as_doubles(const cv::Mat& stored) {
  cv::Mat doubles(stored.size(), CV_64FC(stored.channels()));
  std::copy_n(stored.ptr<Integer>(), stored.total() * stored.channels(), doubles.ptr<double>());
  return doubles;
}

cv::Mat with_true_values(cv::Mat image, const Layout& layout) {
  if (image.depth() == CV_16F) image.convertTo(image, CV_32F);
  if (layout.format == SAMPLEFORMAT_IEEEFP) return image;
  if (layout.photometric == PHOTOMETRIC_MINISWHITE) {
    // Without alpha, which is the second or the fourth channel.
    const size_t colour_bytes = image.elemSize1() * (layout.channels < 3 ? 1 : 3);
    for (size_t i = 0; i < image.total() * image.elemSize(); i += image.elemSize()) {
      for (size_t byte = i; byte < i + colour_bytes; ++byte) image.data[byte] ^= UINT8_MAX;
    }
  }
  const bool is_signed = layout.format == SAMPLEFORMAT_INT;
  if (layout.bits == 32 && !is_signed) return as_doubles<uint32_t>(image);
  if (layout.bits != 64) return image;
  return is_signed ? as_doubles<int64_t>(image) : as_doubles<uint64_t>(image);
}

cv::Mat as_bgr(cv::Mat image) {
  if (image.channels() < 3) return image;
  const size_t bytes = image.elemSize1();
  for (size_t i = 0; i < image.total() * image.elemSize(); i += image.elemSize()) {
    std::swap_ranges(image.data + i, image.data + i + bytes, image.data + i + 2 * bytes);
  }
  return image;
}

}  // namespace

std::optional<cv::Mat> read_tiff_samples(TIFF* tiff, SizeCheck check_size) {
  const Layout layout(tiff);
  if (layout.photometric > PHOTOMETRIC_RGB || layout.channels > 4 || layout.bits < 1 ||
      layout.depth() < 0) {
    return std::nullopt;
  }
  check_size(layout.width, layout.height);
  cv::Mat image(static_cast<int>(layout.height), static_cast<int>(layout.width),
                CV_MAKETYPE(layout.depth(), layout.channels));
  if (image.empty() || !read_blocks(tiff, layout, image)) return cv::Mat();
  return as_bgr(with_true_values(image, layout));
}

std::optional<cv::Mat> read_tiff_samples(const cv::Mat& file, SizeCheck check_size) {
  Memory memory = {file.data, file.total()};
  const Tiff tiff = memory.open();
  return tiff ? read_tiff_samples(tiff.get(), check_size) : std::nullopt;
}

}  // namespace geoflow
