#include <libdeflate.h>

#include <algorithm>
#include <cstring>
#include <limits>
#include <memory>
#include <new>
#include <vector>

#include "geoflow/formats/image/png.h"
#include "geoflow/formats/image/png_chunks.h"
#include "geoflow/formats/image/png_filter.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"

namespace geoflow {
namespace {

constexpr int kPaletteEntries = 256;
constexpr int kBestDeflateRatio = 1032;

struct Header {
  cv::Size size;
  int bits;  ///< Of one sample.
  int colour_type;
  bool interlaced;

  bool has(int flag) const { return (colour_type & flag) != 0; }
  int colours() const { return has(kPngColour) && !has(kPngPalette) ? 3 : 1; }
  int channels() const { return colours() + (has(kPngAlpha) ? 1 : 0); }
  int row_bytes(int width) const { return (width * channels() * bits + 7) / 8; }
  size_t filtered_bytes(cv::Size part) const {
    return static_cast<size_t>(1 + row_bytes(part.width)) * part.height;
  }
};

/// The pixels that one pass of an interlaced image holds.
struct Pass {
  cv::Point first;
  cv::Point step;
  cv::Size size;
};

/// The chunks that matter, with the image data inflated.
struct Contents {
  std::string palette;
  std::string transparency;
  cv::Mat filtered;
};

Header read_header(InputFile& file) {
  constexpr size_t kHeaderBytes = 13;
  PngChunk chunk(file);
  if (chunk.type() != "IHDR" || chunk.length() != kHeaderBytes) file.refuse_as_damaged("no header");
  const std::string data = chunk.read(kHeaderBytes);
  const auto field = [&](int start, int bytes) {
    return from_big_endian(data.substr(start, bytes));
  };
  const Header header{file.checked_size(field(0, 4), field(4, 4)), static_cast<int>(field(8, 1)),
                      static_cast<int>(field(9, 1)), field(12, 1) == 1};
  const bool indexed = header.colour_type == (kPngColour | kPngPalette);
  const bool known_type = indexed || (header.colour_type & ~(kPngColour | kPngAlpha)) == 0;
  const bool packed = header.bits == 1 || header.bits == 2 || header.bits == 4;
  const bool known_bits =
      header.bits == 8 || (header.bits == 16 && !indexed) || (packed && header.channels() == 1);
  if (!known_type || !known_bits || field(10, 2) != 0 || field(12, 1) > 1) {
    file.refuse_as_damaged("an unknown pixel format");
  }
  return header;
}

std::vector<Pass> passes_of(const Header& header) {
  if (!header.interlaced) return {{{0, 0}, {1, 1}, header.size}};
  constexpr int kAdam7[][4] = {{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4},
                               {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}};
  std::vector<Pass> passes;
  for (const auto& [x, y, step_x, step_y] : kAdam7) {
    const cv::Size size((header.size.width - x + step_x - 1) / step_x,
                        (header.size.height - y + step_y - 1) / step_y);
    if (!size.empty()) passes.push_back({{x, y}, {step_x, step_y}, size});
  }
  return passes;
}

void inflate(InputFile& file, std::span<const uchar> deflated, std::span<uchar> inflated) {
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  if (libdeflate_zlib_decompress(inflater.get(), deflated.data(), deflated.size(), inflated.data(),
                                 inflated.size(), nullptr) != LIBDEFLATE_SUCCESS) {
    file.refuse_as_damaged("its pixels do not decompress");
  }
}

Contents read_contents(InputFile& file, const Header& header) {
  size_t inflated_bytes = 0;
  for (const Pass& pass : passes_of(header)) inflated_bytes += header.filtered_bytes(pass.size);
  file.require(inflated_bytes / kBestDeflateRatio);
  // Room for the worst encoder: codes of twice the length, and a new block for every row.
  const uint64_t worst = 2 * inflated_bytes + 64 * header.size.height + 65536;
  const size_t room = std::min(worst, file.remaining().value_or(worst));

  // One block holds both forms of the data, and usually fits one huge page.
  constexpr int kBlockRowBytes = 64;
  const int block_rows = static_cast<int>((inflated_bytes + room) / kBlockRowBytes) + 1;
  Contents contents{.palette = {},
                    .transparency = {},
                    .filtered = large_mat({kBlockRowBytes, block_rows}, CV_8UC1)};
  uchar* deflated = contents.filtered.data + inflated_bytes;
  size_t deflated_bytes = 0;
  for (;;) {
    PngChunk chunk(file);
    file.require(chunk.length());
    if (chunk.type() == "IDAT") {
      if (chunk.length() > room - deflated_bytes) file.refuse_as_damaged("too much pixel data");
      chunk.read_into(deflated + deflated_bytes);
      deflated_bytes += chunk.length();
    } else if (chunk.type() == "PLTE") {
      contents.palette = chunk.read(3 * kPaletteEntries);
    } else if (chunk.type() == "tRNS") {
      contents.transparency = chunk.read(kPaletteEntries);
    } else if (chunk.type() == "IEND") {
      chunk.skip();
      break;
    } else if (chunk.is_critical()) {
      file.refuse_as_damaged("an unknown chunk " + excerpt(chunk.type()));
    } else {
      chunk.skip();
    }
  }
  inflate(file, {deflated, deflated_bytes}, {contents.filtered.data, inflated_bytes});
  return contents;
}

/// Where the bytes of a little-endian grey or BGR pixel, then those of alpha, lie in the file's.
std::vector<int> picks_for(const Header& header, Alpha alpha) {
  std::vector<int> channels = header.colours() == 3 ? std::vector{2, 1, 0} : std::vector{0};
  if (alpha == Alpha::keep && header.has(kPngAlpha)) channels.push_back(header.colours());
  if (header.bits != 16) return channels;
  std::vector<int> picks;
  for (const int channel : channels) picks.insert(picks.end(), {2 * channel + 1, 2 * channel});
  return picks;
}

cv::Mat unpack_bits(const cv::Mat& packed, int width, int bits) {
  cv::Mat samples = large_mat({width, packed.rows}, CV_8UC1);
  for (int y = 0; y < samples.rows; ++y) {
    for (int x = 0; x < width; ++x) {
      const int shift = 8 - bits - x * bits % 8;
      samples.ptr(y)[x] = packed.ptr(y)[x * bits / 8] >> shift & ((1 << bits) - 1);
    }
  }
  return samples;
}

/// The samples as the file has them: palette indices stay indices.
cv::Mat decode_samples(InputFile& file, const Header& header, const uchar* filtered, Alpha alpha) {
  const std::vector<int> picks = picks_for(header, alpha);
  const int count = static_cast<int>(picks.size());
  const int type = header.bits == 16 ? CV_16UC(count / 2) : CV_8UC(count);
  const bool packed = header.bits < 8;
  cv::Mat image = header.interlaced ? large_mat(header.size, type) : cv::Mat();
  for (const Pass& pass : passes_of(header)) {
    const auto [width, height] = pass.size;
    cv::Mat part = large_mat({packed ? header.row_bytes(width) : width, height}, type);
    if (!unfilter_png_rows(filtered, header.row_bytes(1), picks, part)) {
      file.refuse_as_damaged("an unknown row filter");
    }
    if (packed) part = unpack_bits(part, width, header.bits);
    if (!header.interlaced) return part;
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        std::memcpy(image.ptr(pass.first.y + y * pass.step.y, pass.first.x + x * pass.step.x),
                    part.ptr(y, x), count);
      }
    }
    filtered += header.filtered_bytes(pass.size);
  }
  return image;
}

/// A new image whose pixels are the first `channels` numbers of colour_of(pixel of `samples`).
template <class Sample, class ColourOf>
cv::Mat recolour(const cv::Mat& samples, int channels, ColourOf colour_of) {
  cv::Mat image = large_mat(samples.size(), CV_MAKETYPE(samples.depth(), channels));
  const std::span in = numbers_of<Sample>(samples);
  Sample* out = image.ptr<Sample>();
  for (size_t i = 0; i < in.size(); i += samples.channels()) {
    const cv::Vec<Sample, 4> colour = colour_of(&in[i]);
    out = std::copy_n(colour.val, channels, out);
  }
  return image;
}

cv::Mat apply_palette(InputFile& file, const cv::Mat& indices, const Contents& contents,
                      bool with_alpha) {
  if (contents.palette.empty()) file.refuse_as_damaged("no palette");
  std::vector<cv::Vec4b> colours(kPaletteEntries, {0, 0, 0, UINT8_MAX});
  bool grey = true;
  for (size_t i = 0; i < contents.palette.size() / 3; ++i) {
    const char* rgb = &contents.palette[3 * i];
    std::reverse_copy(rgb, rgb + 3, colours[i].val);
    if (i < contents.transparency.size()) colours[i][3] = contents.transparency[i];
    grey = grey && rgb[0] == rgb[1] && rgb[1] == rgb[2];
  }
  const int colour_channels = grey ? 1 : 3;
  return recolour<uchar>(indices, with_alpha ? 4 : colour_channels,
                         [&](const uchar* index) { return colours[*index]; });
}

/// BGRA from grey with alpha, or from grey or BGR of which the colour `key` is transparent.
template <class Sample>
cv::Mat add_alpha(const cv::Mat& samples, const cv::Vec3i& key) {
  const int channels = samples.channels();
  return recolour<Sample>(samples, 4, [&](const Sample* in) {
    const cv::Vec3i bgr = channels == 3 ? cv::Vec3i(in[0], in[1], in[2]) : cv::Vec3i::all(in[0]);
    const Sample keyed = bgr == key ? 0 : std::numeric_limits<Sample>::max();
    return cv::Vec<Sample, 4>(bgr[0], bgr[1], bgr[2], channels == 2 ? in[1] : keyed);
  });
}

}  // namespace

bool is_png(InputFile& file) {
  return file.starts_with(kPngSignature);
}

cv::Mat read_png(InputFile& file, Alpha alpha) {
  if (!is_png(file)) file.refuse("not a PNG file; convert it to one");
  file.skip(kPngSignature.size());
  const Header header = read_header(file);
  const Contents contents = read_contents(file, header);
  cv::Mat image = decode_samples(file, header, contents.filtered.data, alpha);

  const std::string& transparency = contents.transparency;
  const bool with_alpha = alpha == Alpha::keep && (header.has(kPngAlpha) || !transparency.empty());
  if (header.has(kPngPalette)) return apply_palette(file, image, contents, with_alpha);
  const int gain = header.bits < 8 ? UINT8_MAX / ((1 << header.bits) - 1) : 1;
  if (gain > 1) {
    for (uchar& sample : numbers_of<uchar>(image)) sample *= gain;
  }
  if (!with_alpha || image.channels() == 4) return image;

  cv::Vec3i key = cv::Vec3i::all(-1);
  for (int i = 0; i < 3 && std::ssize(transparency) == 2 * header.colours(); ++i) {
    key[2 - i] = gain * from_big_endian(transparency.substr(i % header.colours() * 2, 2));
  }
  return header.bits == 16 ? add_alpha<ushort>(image, key) : add_alpha<uchar>(image, key);
}

}  // namespace geoflow
