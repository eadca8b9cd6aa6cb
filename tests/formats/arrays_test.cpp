#include <gtest/gtest.h>

#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/image/pfm.h"
#include "geoflow/formats/image/png.h"
#include "geoflow/inputs/flow_file.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/synthetic.h"

namespace geoflow::test {
namespace {

using namespace std::string_literals;

cv::Mat read_npy_map(InputFile& file) {
  const Array array = read_npy(file);
  return as_map(array, file, {.channels = static_cast<int>(array.shape.back())});
}

cv::Mat read_any_flow(InputFile& file) {
  return read_flow(file);
}

void write_array(OutputFile& file, const cv::Mat& array) {
  write_npy(file, array);
}

cv::Mat decode(cv::Mat (*read)(InputFile&), const std::string& bytes) {
  InputFile file("array", bytes);
  return read(file);
}

std::string encode(void (*write)(OutputFile&, const cv::Mat&), const cv::Mat& mat,
                   const std::string& name = "array") {
  const Scratch scratch;
  OutputFile file(scratch.path(name));
  write(file, mat);
  return scratch.read(name);
}

void write_named_flow(OutputFile& file, const cv::Mat& flow) {
  write_flow(file, flow);
}

testing::AssertionResult is_refused(cv::Mat (*read)(InputFile&), const std::string& bytes,
                                    const std::string& cause) {
  return refuses([&] { decode(read, bytes); }, {"array: ", cause});
}

TEST(Flo, WritesAViewOfAnySizeAndMarksItsUnknownVectors) {
  for (const cv::Size size : {cv::Size(1, 1), {301, 200}, {40000, 3}}) {
    cv::Mat2f flow = noise(size + cv::Size(2, 1), CV_32FC2, -9, 9)({{1, 1}, size});
    cv::Mat2f marked = flow.clone();
    flow(0, 0)[1] = NAN;
    flow(size.height - 1, size.width - 1)[0] = -2e9F;
    marked(0, 0) = marked(size.height - 1, size.width - 1) = {1e10F, 1e10F};
    const cv::Mat sides(cv::Vec2i(size.width, size.height));
    EXPECT_TRUE(encode(write_named_flow, flow) == "PIEH" + bytes_of(sides) + bytes_of(marked))
        << size;
  }
}

TEST(Npy, WritesNumpysBytesAndReadsThemBack) {
  const cv::Mat flow = noise({3, 2}, CV_32FC2, -9, 9);
  EXPECT_EQ(encode(write_array, flow), npy_file("<f4", "2, 3, 2", bytes_of(flow)));
  for (int depth = CV_8U; depth <= CV_64F; ++depth) {
    for (const int channels : {1, 3, 7}) {
      const cv::Mat view = noise({9, 8}, CV_MAKETYPE(depth, channels), -99, 99)({1, 2, 5, 4});
      EXPECT_TRUE(same_bits(decode(read_npy_map, encode(write_array, view)), view.clone()));
    }
  }
}

TEST(Npy, ReadsOtherOrdersAndDtypes) {
  const auto gives = [](const std::string& bytes, const cv::Mat& expected) {
    return same_bits(decode(read_npy_map, bytes), expected);
  };
  EXPECT_TRUE(
      gives(npy_file("|u1", "2, 3", "\1\4\2\5\3\6", true), cv::Mat1b({2, 3}, {1, 2, 3, 4, 5, 6})));
  EXPECT_TRUE(gives(npy_file(">u2", "1, 2, 2", "\0\1\0\3\0\2\1\0"s, true),
                    cv::Mat2w({1, 2}, {{1, 2}, {3, 256}})));
  EXPECT_TRUE(gives(npy_file("|b1", "1L, 2L", "\0\1"s), cv::Mat1b({1, 2}, {0, 1})));
  EXPECT_TRUE(gives(npy_file(">f2", "1, 4", "\x3E\0\xC0\0\0\1\x7C\0"s),
                    cv::Mat1f({1, 4}, {1.5, -2, 0x1p-24, INFINITY})));
  EXPECT_TRUE(gives(npy_file("<i8", "1, 1", std::string(8, '\xFF')), cv::Mat1d(1, 1, -1.0)));
  EXPECT_TRUE(gives(npy_file("<u4", "1, 1", "\0\0\0\x80"s), cv::Mat1d(1, 1, 0x1p31)));
}

TEST(Npy, RefusesWhatIsNoPlainImage) {
  EXPECT_TRUE(is_refused(read_npy_map, npy_file("|O", "1, 1", "a"), "dtype"));
  EXPECT_TRUE(is_refused(read_npy_map, npy_file("<f4", "4,", std::string(16, 0)), "shape"));
  EXPECT_TRUE(
      is_refused(read_npy_map, npy_file("<f4", "2, 1, 600", std::string(4800, 0)), "channels"));
  EXPECT_TRUE(is_refused(read_npy_map, npy_file("<f8", "9000, 9000, 500", "a"), "truncated"));
  EXPECT_TRUE(is_refused(read_npy_map, npy_file("<f4", "99999999999, 99999999999", ""), "limit"));
}

TEST(Pfm, RowsRunFromTheBottom) {
  const cv::Mat1f map({2, 1}, {1, 2});
  const std::string little = "Pf\n1 2\n-1.0\n\0\0\0\x40\0\0\x80\x3F"s;
  EXPECT_EQ(encode(write_pfm, map), little);
  EXPECT_TRUE(same_bits(decode(read_pfm, little), map));
  EXPECT_TRUE(same_bits(decode(read_pfm, "Pf 1 2 0.5\n\x40\0\0\0\x3F\x80\0\0"s), map));
  const cv::Mat colour = noise({4, 5}, CV_32FC3, -9, 9);
  EXPECT_TRUE(same_bits(decode(read_pfm, encode(write_pfm, colour)), colour));
  EXPECT_TRUE(is_refused(read_pfm, little.substr(0, 15), "truncated"));
  EXPECT_TRUE(refuses([] { encode(write_pfm, cv::Mat2f(1, 1)); }, {"1 or 3 channels"}));
}

TEST(FlowFile, TheExtensionChoosesTheFormat) {
  const cv::Mat view = noise({9, 8}, CV_32FC2, -500, 500)({1, 2, 5, 4});
  const cv::Mat flow = view.clone();
  EXPECT_EQ(encode(write_named_flow, view, "flow"), flo_file(5, 4, bytes_of(flow)));
  EXPECT_TRUE(same_bits(decode(read_any_flow, flo_file(5, 4, bytes_of(flow))), flow));
  EXPECT_TRUE(same_bits(decode(read_npy_map, encode(write_named_flow, view, "a.NPY")), flow));
  EXPECT_LE(largest(decode(read_any_flow, encode(write_named_flow, view, "a.png")) - flow),
            1.001 / 128);
}

TEST(FlowFile, KittiCodesAreAsPublished) {
  const cv::Mat2f flow({1, 3}, {{1, -2}, {600, -600}, {NAN, 0}});
  const std::string bytes = encode(write_named_flow, flow, "a.png");
  InputFile file("a.png", bytes);
  EXPECT_TRUE(
      same_bits(read_png(file), cv::Mat3w({1, 3}, {{1, 32640, 32832}, {1, 0, 65535}, {0, 0, 0}})));
}

TEST(FlowFile, OtherDataSetsCodesAreAsPublished) {
  const Scratch scratch;
  const auto decoded = [&](const char* encoding, const cv::Vec3w& bgr) {
    const std::string path = scratch.write("a.png", encode_png(cv::Mat3w(3, 11, bgr)));
    return read_flow(path, {}, encoding).at<cv::Vec2f>(2, 10);
  };
  EXPECT_EQ(decoded("kitti", {1, 32640, 32832}), cv::Vec2f(1, -2));
  EXPECT_EQ(decoded("dsec", {1, 32640, 32832}), cv::Vec2f(0.5, -1));
  EXPECT_EQ(decoded("tartanair", {32832, 32640, 100}), cv::Vec2f(1, -2));
  EXPECT_EQ(decoded("vkitti", {65535, 0, 65535}), cv::Vec2f(10, -2));
  EXPECT_TRUE(std::isnan(decoded("vkitti", {0, 9, 9})[0]));
  EXPECT_TRUE(std::isnan(decoded("tartanair", {65535, 9, 200})[0]));
  EXPECT_TRUE(refuses([&] { decoded("spring", {}); }, {"'spring'", "tartanair"}));
}

TEST(FlowFile, UnknownFlowSurvivesEveryFormat) {
  const Scratch scratch;
  for (const char* name : {"a.flo", "a.png", "a.npy", "a.pfm"}) {
    write_flow(scratch.path(name), cv::Mat2f({2, 1}, {{1, 2}, {NAN, NAN}}));
    const cv::Mat2f flow = read_flow(scratch.path(name));
    EXPECT_EQ(flow(0, 0), cv::Vec2f(1, 2));
    EXPECT_TRUE(std::isnan(flow(1, 0)[0]) && std::isnan(flow(1, 0)[1]));
  }
  EXPECT_EQ(scratch.read("a.flo"), flo_file(1, 2, bytes_of(cv::Mat1f({1, 4}, {1, 2, 1e10, 1e10}))));
}

TEST(FlowFile, RefusesWhatIsNoFlow) {
  EXPECT_TRUE(is_refused(read_any_flow, "hello", "not a flow file"));
  EXPECT_TRUE(is_refused(read_any_flow, flo_file(2, 2, "abcd"), "truncated"));
  EXPECT_TRUE(is_refused(read_any_flow, flo_file(1 << 30, 1 << 30, ""), "limit"));
  EXPECT_TRUE(is_refused(read_any_flow, npy_file("|u1", "1, 1", "a"), "2 channels"));
  EXPECT_TRUE(is_refused(read_any_flow, encode_png(noise({2, 2}, CV_8UC3, 0, 9)), "16-bit"));
  EXPECT_TRUE(refuses([] { encode(write_named_flow, cv::Mat1f(1, 1)); }, {"CV_32FC2"}));
}

}  // namespace
}  // namespace geoflow::test
