#include <gtest/gtest.h>
#include <jpeglib.h>

#include "geoflow/inputs/frames.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/synthetic.h"

namespace geoflow::test {
namespace {

using namespace std::string_literals;

cv::Mat decode(const std::string& bytes, const Warn& warn = {},
               Orientation orientation = Orientation::stored) {
  InputFile file("frame", bytes, warn);
  return read_frame(file, orientation);
}

testing::AssertionResult is_image_refused(const std::string& bytes, const std::string& cause) {
  return refuses([&] { decode(bytes); }, {"frame: ", cause});
}

std::string jpeg_file(const cv::Mat& image, J_COLOR_SPACE colours, bool progressive = false) {
  jpeg_compress_struct info{};
  jpeg_error_mgr errors{};
  info.err = jpeg_std_error(&errors);
  jpeg_create_compress(&info);
  unsigned char* data = nullptr;
  unsigned long length = 0;
  jpeg_mem_dest(&info, &data, &length);
  info.image_width = image.cols;
  info.image_height = image.rows;
  info.input_components = image.channels();
  info.in_color_space = colours;
  jpeg_set_defaults(&info);
  jpeg_set_quality(&info, 100, TRUE);
  info.comp_info[0].h_samp_factor = info.comp_info[0].v_samp_factor = 1;
  if (progressive) jpeg_simple_progression(&info);
  jpeg_start_compress(&info, TRUE);
  const std::vector<JOCTET> metadata(9000);
  jpeg_write_marker(&info, JPEG_APP0 + 1, metadata.data(), metadata.size());
  for (int y = 0; y < image.rows; ++y) {
    JSAMPROW row = image.data + y * image.step;
    jpeg_write_scanlines(&info, &row, 1);
  }
  jpeg_finish_compress(&info);
  jpeg_destroy_compress(&info);
  std::string bytes(data, data + length);
  std::free(data);
  return bytes;
}

TEST(Jpeg, ReadsColourGreyAndProgressive) {
  const Scratch scratch;
  const cv::Mat colour = waves({67, 45});
  const cv::Mat baseline = read_image(scratch.write("a", jpeg_file(colour, JCS_EXT_BGR)));
  EXPECT_LE(cv::norm(baseline, colour, cv::NORM_INF), 5);
  EXPECT_TRUE(same_bits(decode(jpeg_file(colour, JCS_EXT_BGR, true)), baseline));
  const cv::Mat grey = colour.reshape(1);
  EXPECT_LE(cv::norm(decode(jpeg_file(grey, JCS_GRAYSCALE)), grey, cv::NORM_INF), 2);
}

TEST(Jpeg, RefusesWhatItWouldHaveToMakeUp) {
  const std::string whole = jpeg_file(waves({67, 45}), JCS_EXT_BGR);
  EXPECT_TRUE(is_image_refused(whole.substr(0, 100), "truncated"));
  EXPECT_TRUE(is_image_refused(whole.substr(0, whole.size() - 500), "truncated"));
  EXPECT_TRUE(is_image_refused(whole.substr(0, whole.size() - 500) + "\xFF\xD9", "premature end"));
  EXPECT_TRUE(is_image_refused(jpeg_file(noise({8, 8}, CV_8UC4, 0, 9), JCS_CMYK), "CMYK"));
  for (const char* size : {"\xF0\x01\xF0\x01", "\xFF\xFF\xFF\xFF"}) {
    EXPECT_TRUE(
        is_image_refused(std::string(whole).replace(whole.find("\xFF\xC0") + 5, 4, size), "limit"));
  }
}

TEST(Jpeg, AMissingEndOrStrayBytesAreAWarning) {
  for (const bool progressive : {false, true}) {
    const std::string whole = jpeg_file(waves({67, 45}), JCS_EXT_BGR, progressive);
    const std::string body = whole.substr(0, whole.size() - 2);
    for (const auto& [bytes, cause] : {std::pair(body, "end marker"),
                                       {body + "\xFF", "end marker"},
                                       {body + std::string(40, 'x') + "\xFF\xD9", "stray bytes"}}) {
      Warnings warnings;
      EXPECT_TRUE(same_bits(decode(bytes, warnings.sink), decode(whole)));
      EXPECT_TRUE(one_line_with(warnings.text, {"frame: ", cause}));
    }
    EXPECT_TRUE(
        is_image_refused(whole.substr(0, whole.rfind("\xFF\xC4")), "truncated"));  // A whole scan.
  }
}

TEST(Exif, AnOrientationIsAWarningOrIsApplied) {
  // The stored pixels 1 2 3 / 4 5 6, as a viewer shows them, by rows.
  const std::string shown[] = {"123456", "321654", "654321", "456123",
                               "142536", "415263", "635241", "362514"};
  for (int value = 1; value <= 8; ++value) {
    const std::string png = png_start(3, 2, 8, 0) +
                            png_chunk("eXIf", exif_block(value, value % 2 == 0)) +
                            png_end(
                                "\0"
                                "123\0"
                                "456"s);
    Warnings warnings;
    const cv::Mat upright = decode(png, warnings.sink, Orientation::upright);
    EXPECT_EQ(bytes_of(upright), shown[value - 1]);
    EXPECT_EQ(upright.cols, value > 4 ? 2 : 3);
    EXPECT_EQ(warnings.text, "");
    EXPECT_EQ(bytes_of(decode(png, warnings.sink)), shown[0]);
    EXPECT_EQ(warnings.text.find("orientation " + std::to_string(value)) != std::string::npos,
              value > 1);
  }
}

TEST(Pnm, ReadsBinaryAndPlainFilesOfAnyDepth) {
  const cv::Mat3b colour({1, 2}, {{3, 2, 10}, {255, 0, 32}});
  for (const std::string& bytes :
       {"P6\n2 1\n255\n\n\2\3 \0\xFF"s, "P6 # made by\n# a tool\n 2\t1 255 \n\2\3 \0\xFF"s,
        "P6\r\n2 1\r\n255\r\n\n\2\3 \0\xFF"s, "P6 2 1 65535\n\n\1\2\2\3\3  \0\0\xFF\xFF"s,
        "P6\r\n2 1\r\n255\n\n\2\3 \0\xFF"s, "P6\n2 1\n255\r\n\n\2\3 \0\xFF"s,
        "P6\n2 1\n255\r\n\2\3 \0\xFF"s, "P6 +2 1 255 \n\n\2\3 \0\xFF"s,
        "P3 2 1 255 10 2 3\n32 0 255"s}) {
    EXPECT_TRUE(same_bits(decode(bytes), colour)) << bytes;
  }
  const cv::Mat1b grey({3, 1}, {0, 85, 255});
  for (const std::string& bytes :
       {"P5 1 3 255\n\0\x55\xFF"s, "P5 1 3 3\n\0\1\3"s, "P2 1 3 1023\n0 341 1023\n"s}) {
    EXPECT_TRUE(same_bits(decode(bytes), grey)) << bytes;
  }
}

TEST(Pnm, RefusesBrokenFiles) {
  EXPECT_TRUE(is_image_refused("P6 2 2 255\nabc", "truncated"));
  EXPECT_TRUE(is_image_refused("P5 2 2", "truncated"));
  EXPECT_TRUE(is_image_refused("P5 2 x 255\n", "not a number"));
  EXPECT_TRUE(is_image_refused("P5 -2 2 255\n", "-2 x 2"));
  EXPECT_TRUE(is_image_refused("P5 1 1 0\na", "largest value"));
  EXPECT_TRUE(is_image_refused("P6 50000 50000 255\n", "limit"));
}

TEST(Image, IsWrittenAsTheFormatAllowsAndALossIsAWarning) {
  const Scratch scratch;
  Warnings warnings;
  const auto written = [&](const cv::Mat& image, const std::string& name) {
    warnings.text.clear();
    OutputFile output(scratch.path(name));
    write_image(output, image, warnings.sink);
    InputFile file(scratch.path(name));
    return read_deep_frame(file, {.alpha = Alpha::keep});
  };
  const cv::Mat4w deep(2, 3, {257, 514, 65535, 771});
  for (const char* name : {"a.png", "a.npy", "a"}) {
    EXPECT_TRUE(same_bits(written(deep, name), deep)) << name;
    EXPECT_EQ(warnings.text, "");
  }
  EXPECT_TRUE(
      same_bits(written(cv::Mat4b(2, 3, {0, 0, 255, 9}), "a.pfm"), cv::Mat3f(2, 3, {0, 0, 1})));
  EXPECT_TRUE(one_line_with(warnings.text, {"a.pfm: ", "alpha"}));
  EXPECT_TRUE(same_bits(written(cv::Mat1f({1, 3}, {-1, 0.2F, 7}), "a.png"),
                        cv::Mat1w({1, 3}, {0, 13107, 65535})));
  EXPECT_TRUE(one_line_with(warnings.text, {"a.png: ", "16 unsigned bits"}));
  EXPECT_TRUE(refuses([&] { written(cv::Mat2b(1, 1), "a.png"); }, {"2 channels"}));
}

TEST(Image, RefusesWhatIsNoImage) {
  EXPECT_TRUE(is_image_refused("", "empty"));
  EXPECT_TRUE(is_image_refused("1 2 3 4\n", "not a PNG, JPEG"));
  const Scratch scratch;
  EXPECT_TRUE(refuses([&] { read_image(scratch.path("a\nb")); }, {"a?b", "no such file"}));
  EXPECT_TRUE(refuses([&] { read_image(scratch.path("")); }, {"folder"}));
}

}  // namespace
}  // namespace geoflow::test
