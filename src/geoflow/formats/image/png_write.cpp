#include <libdeflate.h>

#include <algorithm>
#include <memory>
#include <new>
#include <vector>

#include "geoflow/error.h"
#include "geoflow/formats/image/png.h"
#include "geoflow/formats/image/png_chunks.h"

namespace geoflow {
namespace {

/// Higher levels take several times as long, for a few percent.
constexpr int kCompressionLevel = 4;
constexpr char kSubFilter = 1;
constexpr size_t kLongestChunk = size_t{1} << 20;

/// Each row as big-endian RGB, every byte less that of the pixel before it.
std::vector<uchar> filter_rows(const cv::Mat& image) {
  const int sample_bytes = static_cast<int>(image.elemSize1());
  std::vector<int> picks;
  for (int channel = 0; channel < image.channels(); ++channel) {
    const int source = image.channels() > 1 && channel < 3 ? 2 - channel : channel;
    for (int byte = sample_bytes - 1; byte >= 0; --byte) {
      picks.push_back(source * sample_bytes + byte);
    }
  }
  std::vector<uchar> filtered(image.rows + image.total() * picks.size());
  uchar* out = filtered.data();
  const uchar black[8] = {};
  for (int y = 0; y < image.rows; ++y) {
    *out++ = kSubFilter;
    const uchar* left = black;
    const uchar* pixel = image.ptr(y);
    for (int x = 0; x < image.cols; ++x, left = pixel, pixel += picks.size()) {
      for (const int pick : picks) *out++ = pixel[pick] - left[pick];
    }
  }
  return filtered;
}

std::string deflate(const std::vector<uchar>& bytes) {
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> deflater(
      libdeflate_alloc_compressor(kCompressionLevel), libdeflate_free_compressor);
  if (!deflater) throw std::bad_alloc();
  std::string deflated(libdeflate_zlib_compress_bound(deflater.get(), bytes.size()), ' ');
  deflated.resize(libdeflate_zlib_compress(deflater.get(), bytes.data(), bytes.size(),
                                           deflated.data(), deflated.size()));
  return deflated;
}

/// An index beyond the colours is read as black, so it is written as that.
void append_palette(std::string& png, PngPalette palette, const cv::Mat& indices) {
  size_t entries = palette.colours.size() / 3;
  palette.colours.resize(3 * entries);
  for (int y = 0; y < indices.rows; ++y) {
    const uchar* row = indices.ptr(y);
    entries = std::max<size_t>(entries, *std::max_element(row, row + indices.cols) + 1);
  }
  palette.colours.resize(3 * entries);
  append_png_chunk(png, "PLTE", palette.colours);
  if (palette.transparency.empty()) return;
  append_png_chunk(png, "tRNS", palette.transparency.substr(0, entries));
}

}  // namespace

std::string encode_png(const cv::Mat& image, const PngPalette& palette) {
  const int channels = image.channels();
  if (image.empty() || (image.depth() != CV_8U && image.depth() != CV_16U) || channels == 2 ||
      channels > 4) {
    throw Error("PNG holds 1, 3 or 4 channels of 8 or 16 bits; write .npy");
  }
  const bool indexed = !palette.colours.empty();
  const int colour_type = indexed
                              ? kPngColour | kPngPalette
                              : (channels > 1 ? kPngColour : 0) | (channels == 4 ? kPngAlpha : 0);
  std::string header = to_big_endian(image.cols) + to_big_endian(image.rows);
  header += {static_cast<char>(8 * image.elemSize1()), static_cast<char>(colour_type), 0, 0, 0};

  std::string png(kPngSignature);
  append_png_chunk(png, "IHDR", header);
  if (indexed) append_palette(png, palette, image);
  const std::string data = deflate(filter_rows(image));
  for (size_t start = 0; start < data.size(); start += kLongestChunk) {
    append_png_chunk(png, "IDAT", std::string_view(data).substr(start, kLongestChunk));
  }
  append_png_chunk(png, "IEND", "");
  return png;
}

void write_png(OutputFile& file, const cv::Mat& image, const PngPalette& palette) {
  file.write(encode_png(image, palette));
  file.commit();
}

}  // namespace geoflow
