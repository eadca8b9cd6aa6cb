#include <algorithm>
#include <cstring>
#include <exception>
#include <limits>
#include <memory>
#include <vector>

#include "geoflow/formats/image/exif.h"
#include "geoflow/formats/image/png.h"
#include "geoflow/formats/image/png_chunks.h"
#include "geoflow/formats/image/png_filter.h"
#include "geoflow/formats/inflate.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"

namespace geoflow {
namespace {

constexpr int kPaletteEntries = 256;
constexpr uint32_t kLongestExif = 1 << 20;
/// Surplus pixel data is taken up to this many times the image's own, or this many bytes.
constexpr size_t kMostSurplus = 4;
constexpr size_t kMostSurplusBytes = size_t{1} << 26;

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
  int orientation = 1;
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

/// Returns false if the data is damaged or too short.
bool inflate_rows(InputFile& file, std::string_view deflated, std::span<uchar> rows) {
  if (const auto length = inflate(deflated, Wrapper::zlib, rows.data(), rows.size())) {
    return *length == rows.size();
  }
  const size_t room = std::min(std::max(kMostSurplus * rows.size(), kMostSurplusBytes),
                               kBestDeflateRatio * deflated.size());
  const auto longer = std::make_unique_for_overwrite<uchar[]>(room);
  if (inflate(deflated, Wrapper::zlib, longer.get(), room).value_or(0) < rows.size()) return false;
  std::copy_n(longer.get(), rows.size(), rows.data());
  file.warn("the PNG has more pixels than its header says; the rest is ignored");
  return true;
}

/// Takes a chunk other than the pixels and the end.
void take_chunk(InputFile& file, PngChunk& chunk, const Header& header, Contents& contents) {
  if (chunk.type() == "PLTE" && header.has(kPngPalette)) {
    contents.palette = chunk.read(3 * kPaletteEntries);
  } else if (chunk.type() == "tRNS") {
    const std::optional<std::string> data = chunk.read_if_sound(kPaletteEntries);
    if (!data) file.warn("the PNG's transparency (tRNS) is damaged, and is ignored");
    contents.transparency = data.value_or("");
  } else if (chunk.type() == "eXIf") {
    contents.orientation = find_orientation(chunk.read_if_sound(kLongestExif).value_or("")).value;
  } else if (chunk.is_critical() && chunk.type() != "PLTE") {
    file.refuse_as_damaged("an unknown chunk " + excerpt(chunk.type()));
  } else {
    chunk.skip();
  }
}

/// Reads up to the end, and gathers `filled` bytes of pixel data in `deflated`.
void read_chunks(InputFile& file, const Header& header, std::span<uchar> deflated, size_t& filled,
                 Contents& contents) {
  for (;;) {
    PngChunk chunk(file);
    file.require(chunk.length());
    if (chunk.type() == "IEND") return chunk.skip();
    if (chunk.type() != "IDAT") {
      take_chunk(file, chunk, header, contents);
      continue;
    }
    if (chunk.length() > deflated.size() - filled) file.refuse_as_damaged("too much pixel data");
    chunk.read_data(deflated.data() + filled);
    filled += chunk.length();
    chunk.check(deflated.data() + filled - chunk.length());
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
  std::exception_ptr damage;
  try {
    read_chunks(file, header, {deflated, room}, deflated_bytes, contents);
  } catch (const Error&) {
    damage =
        std::current_exception();  // The pixels have a checksum of their own, and may be whole.
  }
  if (!inflate_rows(file, {reinterpret_cast<const char*>(deflated), deflated_bytes},
                    {contents.filtered.data, inflated_bytes})) {
    if (damage) std::rethrow_exception(damage);
    file.refuse_as_damaged("its pixels do not decompress");
  }
  if (damage) file.warn("the PNG's end is missing or damaged, but all pixels are there");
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

/// The samples as the file has them: palette indices stay indices. `block` is used up.
cv::Mat decode_samples(InputFile& file, const Header& header, const cv::Mat& block, Alpha alpha) {
  uchar* filtered = block.data;
  const std::vector<int> picks = picks_for(header, alpha);
  const int count = static_cast<int>(picks.size());
  const int type = header.bits == 16 ? CV_16UC(count / 2) : CV_8UC(count);
  const bool packed = header.bits < 8;
  cv::Mat image = header.interlaced ? large_mat(header.size, type) : cv::Mat();
  for (const Pass& pass : passes_of(header)) {
    const auto [width, height] = pass.size;
    cv::Mat part(height, packed ? header.row_bytes(width) : width, type, filtered);
    if (!unfilter_png_rows(filtered, header.row_bytes(1), picks, part)) {
      file.refuse_as_damaged("an unknown row filter");
    }
    if (packed) part = unpack_bits(part, width, header.bits);
    if (!header.interlaced) return packed ? part : large_front(block, header.size, type);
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

cv::Mat apply_palette(const cv::Mat& indices, const Contents& contents, bool with_alpha) {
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

cv::Mat read_png(InputFile& file, Alpha alpha, int* orientation, PngPalette* palette) {
  if (!is_png(file)) file.refuse("not a PNG file; convert it to one");
  file.skip(kPngSignature.size());
  const Header header = read_header(file);
  const Contents contents = read_contents(file, header);
  if (orientation != nullptr) *orientation = contents.orientation;
  cv::Mat image = decode_samples(file, header, contents.filtered, alpha);

  const std::string& transparency = contents.transparency;
  const bool with_alpha = alpha == Alpha::keep && (header.has(kPngAlpha) || !transparency.empty());
  if (header.has(kPngPalette)) {
    if (contents.palette.size() < 3) file.refuse_as_damaged("no palette");
    if (palette == nullptr) return apply_palette(image, contents, with_alpha);
    *palette = {contents.palette, transparency};
    return image;
  }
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
