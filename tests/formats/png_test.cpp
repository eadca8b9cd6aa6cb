#include "geoflow/formats/image/png.h"

#include <gtest/gtest.h>
#include <png.h>

#include "geoflow/inputs/frames.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/synthetic.h"

namespace geoflow::test {
namespace {

struct Layout {
  int colour_type;
  int bits = 8;
  int filters = PNG_ALL_FILTERS;
  bool interlaced = false;
  std::vector<png_color> palette = {};
  std::vector<png_byte> palette_alpha = {};
  const png_color_16* transparent = nullptr;
};

/// libpng's file of grey or BGR samples, with or without alpha, or of palette indices.
std::string libpng_file(const cv::Mat& samples, const Layout& layout) {
  std::string bytes;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  const auto append = [](png_structp writer, png_bytep data, size_t count) {
    static_cast<std::string*>(png_get_io_ptr(writer))->append(data, data + count);
  };
  png_set_write_fn(png, &bytes, append, [](png_structp) {});
  png_set_compression_buffer_size(png, 500);
  png_set_IHDR(png, info, samples.cols, samples.rows, layout.bits, layout.colour_type,
               layout.interlaced, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_set_filter(png, 0, layout.filters);
  png_set_gAMA(png, info, 1);
  if (!layout.palette.empty()) {
    png_set_PLTE(png, info, layout.palette.data(), layout.palette.size());
  }
  if (!layout.palette_alpha.empty() || layout.transparent != nullptr) {
    png_set_tRNS(png, info, layout.palette_alpha.data(), layout.palette_alpha.size(),
                 layout.transparent);
  }
  std::vector<png_bytep> rows(samples.rows);
  for (int y = 0; y < samples.rows; ++y) rows[y] = samples.data + y * samples.step;
  png_set_rows(png, info, rows.data());
  png_write_png(png, info, PNG_TRANSFORM_BGR | PNG_TRANSFORM_PACKING | PNG_TRANSFORM_SWAP_ENDIAN,
                nullptr);
  png_destroy_write_struct(&png, &info);
  return bytes;
}

cv::Mat decode_png(const std::string& bytes, Alpha alpha = Alpha::drop) {
  InputFile file("a.png", bytes);
  return read_png(file, alpha);
}

cv::Mat channels_of(const cv::Mat& image, const std::vector<int>& channels) {
  std::vector<cv::Mat> planes(channels.size());
  for (size_t i = 0; i < channels.size(); ++i) cv::extractChannel(image, planes[i], channels[i]);
  cv::Mat result;
  cv::merge(planes, result);
  return result;
}

void expect_decodes(cv::Size size, int channels, Layout layout) {
  SCOPED_TRACE(testing::Message() << size << " x " << channels << ", " << layout.bits
                                  << " bits, filters " << layout.filters);
  const cv::Mat image =
      noise(size, CV_MAKETYPE(layout.bits == 8 ? CV_8U : CV_16U, channels), 0, 1 << layout.bits);
  layout.colour_type =
      (channels > 2 ? PNG_COLOR_MASK_COLOR : 0) | (channels % 2 == 0 ? PNG_COLOR_MASK_ALPHA : 0);
  const std::string file = libpng_file(image, layout);
  EXPECT_TRUE(same_bits(decode_png(file),
                        channels_of(image, channels > 2 ? std::vector{0, 1, 2} : std::vector{0})));
  EXPECT_TRUE(same_bits(decode_png(file, Alpha::keep),
                        channels == 2 ? channels_of(image, {0, 0, 0, 1}) : image));
}

TEST(Png, DecodesEveryFilterAndPixelFormatThatLibpngWrites) {
  for (const int filters : {PNG_FILTER_NONE, PNG_FILTER_SUB, PNG_FILTER_UP, PNG_FILTER_AVG,
                            PNG_FILTER_PAETH, PNG_ALL_FILTERS}) {
    for (const cv::Size size : {cv::Size(1, 1), {1, 35}, {50, 1}, {17, 16}, {34, 37}}) {
      for (const int channels : {1, 2, 3, 4}) {
        for (const int bits : {8, 16}) {
          expect_decodes(size, channels, {0, bits, filters, false});
          expect_decodes(size, channels, {0, bits, filters, true});
        }
      }
    }
  }
}

TEST(Png, DecodesALargeImageInPlace) {
  for (const int channels : {3, 4}) expect_decodes({701, 520}, channels, {0, 8});
}

TEST(Png, PaethBreaksTiesAsSpecified) {
  for (const int levels : {3, 8, 40}) {
    const cv::Mat image = noise({300, 200}, CV_8UC1, 0, levels);
    EXPECT_TRUE(same_bits(decode_png(libpng_file(image, {0, 8, PNG_FILTER_PAETH})), image));
  }
}

TEST(Png, ExpandsFewBitsAndPalettes) {
  for (const int bits : {1, 2, 4, 8}) {
    const int levels = 1 << bits;
    const cv::Mat indices = noise({21, 19}, CV_8UC1, 0, levels);
    Layout layout{PNG_COLOR_TYPE_GRAY, bits, PNG_ALL_FILTERS, bits != 2};
    EXPECT_TRUE(
        same_bits(decode_png(libpng_file(indices, layout)), indices * (255.0 / (levels - 1))));

    layout.colour_type = PNG_COLOR_TYPE_PALETTE;
    for (int i = 0; i < levels; ++i) {
      layout.palette.push_back({png_byte(i), 7, png_byte(255 - i)});
      layout.palette_alpha.push_back(i);
    }
    cv::Mat bgra;
    cv::merge(std::vector<cv::Mat>{255 - indices, indices * 0 + 7, indices, indices}, bgra);
    EXPECT_TRUE(same_bits(decode_png(libpng_file(indices, layout), Alpha::keep), bgra));
    EXPECT_TRUE(same_bits(decode_png(libpng_file(indices, layout)), channels_of(bgra, {0, 1, 2})));

    for (png_color& colour : layout.palette) colour.green = colour.blue = colour.red;
    EXPECT_TRUE(same_bits(decode_png(libpng_file(indices, layout)), indices));
  }
}

TEST(Png, AColourKeyBecomesAlpha) {
  const png_color_16 key{0, 3, 2, 1, 0};
  Layout layout{PNG_COLOR_TYPE_RGB};
  layout.transparent = &key;
  const cv::Mat3b image({1, 2}, {{1, 2, 3}, {3, 2, 1}});
  EXPECT_TRUE(same_bits(decode_png(libpng_file(image, layout), Alpha::keep),
                        cv::Mat4b({1, 2}, {{1, 2, 3, 0}, {3, 2, 1, 255}})));
}

TEST(Png, SixteenBitsGiveTheFrameThatWasWidened) {
  const cv::Mat frame = noise({20, 20}, CV_8UC3, 0, 256);
  for (const int factor : {256, 257}) {
    cv::Mat wide;
    frame.convertTo(wide, CV_16U, factor);
    const std::string bytes = libpng_file(wide, {PNG_COLOR_TYPE_RGB, 16});
    InputFile file("a.png", bytes);
    EXPECT_TRUE(same_bits(read_frame(file), frame));
  }
}

TEST(Png, EncodedFilesDecodeHereAndInLibpng) {
  for (const int type : {CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_16UC3, CV_16UC4}) {
    const cv::Mat view = noise({40, 30}, type, 0, 256 << 4 * CV_MAT_DEPTH(type))({3, 2, 33, 21});
    EXPECT_TRUE(same_bits(decode_png(encode_png(view), Alpha::keep), view.clone()));
  }
  const cv::Mat image = noise({700, 600}, CV_8UC3, 0, 256);  // More than one chunk.
  const std::string bytes = encode_png(image);
  png_image reader{};
  reader.version = PNG_IMAGE_VERSION;
  ASSERT_TRUE(png_image_begin_read_from_memory(&reader, bytes.data(), bytes.size()));
  reader.format = PNG_FORMAT_BGR;
  cv::Mat3b decoded(image.size());
  ASSERT_TRUE(png_image_finish_read(&reader, nullptr, decoded.data, 0, nullptr));
  EXPECT_TRUE(same_bits(decoded, image));
  EXPECT_TRUE(refuses([] { encode_png(cv::Mat1f(1, 1)); }, {"8 or 16 bits"}));
}

TEST(Png, NoCutAndNoFlippedByteGivesWrongPixels) {
  const cv::Mat image = noise({6, 5}, CV_8UC3, 0, 256);
  const std::string whole = encode_png(image);
  const size_t end_chunk = whole.size() - 12;
  for (size_t at = 8; at < whole.size(); ++at) {
    const std::string cut = whole.substr(0, at);
    if (at < end_chunk - 4) {
      EXPECT_TRUE(refuses([&] { decode_png(cut); }, {"a.png", "truncated"})) << at;
    } else {
      EXPECT_TRUE(same_bits(decode_png(cut), image)) << at;
    }
    std::string flipped = whole;
    flipped[at] ^= 1;
    EXPECT_TRUE(refuses([&] { decode_png(flipped); }, {"a.png"}) ||
                same_bits(decode_png(flipped), image))
        << at;
  }
}

TEST(Png, DamageThatLeavesEveryPixelIsAWarning) {
  const std::string start = png_start(1, 2, 8, 0);
  const std::string end = png_end("\1a\1b");
  std::string bad_key = png_chunk("tRNS", "ab");
  bad_key.back() ^= 1;
  const std::pair<std::string, std::string> files[] = {
      {start + png_end("\1a\1b\1c"), "more pixels"},
      {start + png_end(std::string(90000, 1).replace(0, 4, "\1a\1b")), "more pixels"},
      {start + end.substr(0, end.size() - 12) + std::string(40, 0), "damaged"},
      {start + bad_key + end, "tRNS"},
      {start + png_chunk("tRNS", std::string(300, 'a')) + end, "tRNS"},
      {start + end.substr(0, end.size() - 12), "end is missing"},
      {start + end.substr(0, end.size() - 1), "end is missing"}};
  for (const auto& [bytes, cause] : files) {
    Warnings warnings;
    InputFile file("a.png", bytes, warnings.sink);
    EXPECT_TRUE(same_bits(read_png(file, Alpha::keep), cv::Mat1b({2, 1}, {'a', 'b'})));
    EXPECT_TRUE(one_line_with(warnings.text, {"a.png: ", cause}));
  }
}

TEST(Png, SoundChunksWithUnsoundContentsAreRefused) {
  const auto is_refused = [](const std::string& bytes, const std::string& cause) {
    return refuses([&] { decode_png(bytes); }, {cause});
  };
  EXPECT_TRUE(is_refused(png_start(1, 1, 8, 0) + png_end("\5a"), "row filter"));
  EXPECT_TRUE(is_refused(png_start(1, 2, 8, 0) + png_end("\1a"), "decompress"));
  EXPECT_TRUE(is_refused(png_start(1, 1, 8, 3) + png_end("\1a"), "no palette"));
  EXPECT_TRUE(is_refused(png_start(1, 1, 4, 2) + png_end("\1ab"), "pixel format"));
  EXPECT_TRUE(is_refused(png_start(0, 1, 8, 0), "0 x 1"));
  EXPECT_TRUE(is_refused(png_start(11000, 11000, 16, 6) + png_end("\1a"), "truncated"));
  EXPECT_TRUE(is_refused(png_start(60000, 60000, 8, 2), "limit"));
  EXPECT_TRUE(is_refused(png_start(4'000'000'000, 4'000'000'000, 8, 2), "limit"));
}

}  // namespace
}  // namespace geoflow::test
