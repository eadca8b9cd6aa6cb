#include "geoflow/inputs/edges.h"

#include <gtest/gtest.h>

#include "geoflow/formats/image/png.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/synthetic.h"

namespace geoflow::test {
namespace {

cv::Mat converted(const cv::Mat& mat, int depth, double factor = 1) {
  cv::Mat result;
  mat.convertTo(result, depth, factor);
  return result;
}

/// A frame of overlapping rectangles, and its true edges in 0-255 and in 0-1.
class Edges : public testing::Test {
 protected:
  Edges() { draw({120, 80}); }

  void draw(cv::Size size) {
    cv::RNG random(size.area());
    frame = cv::Mat1b(size, 0);
    for (int i = 0; i < 12; ++i) {
      const cv::Point corner(random.uniform(0, size.width), random.uniform(0, size.height));
      frame(cv::Rect(corner, size / 3) & cv::Rect({}, size)) = 20 * i;
    }
    levels = cv::Mat1b(size, 0);
    map = cv::Mat1f(size, 0.F);
    for (int y = 1; y < size.height; ++y) {
      for (int x = 1; x < size.width; ++x) {
        if (frame(y, x) == frame(y - 1, x) && frame(y, x) == frame(y, x - 1)) continue;
        levels(y, x) = random.uniform(100, 256);
        map(y, x) = levels(y, x) / 255.F;
      }
    }
  }

  cv::Mat read(const std::string& bytes) {
    warnings.text.clear();
    InputFile file("edges", bytes, warnings.sink);
    return read_edges(file, frame);
  }

  testing::AssertionResult is_refused(const std::string& bytes, std::vector<std::string> parts) {
    parts.emplace_back("edges: ");
    return refuses([&] { read(bytes); }, parts);
  }

  void expect_faults_are_named() {
    read(bytes_of(map));
    EXPECT_EQ(warnings.text, "");
    EXPECT_TRUE(same_bits(read(bytes_of(1 - map)), 1 - map));
    EXPECT_TRUE(one_line_with(warnings.text, {"inverted"}));
    read(bytes_of(map.t()));
    EXPECT_TRUE(one_line_with(warnings.text, {"column-major", "fwrite"}));
  }

  cv::Mat1b frame;
  cv::Mat1b levels;
  cv::Mat1f map;
  Warnings warnings;
};

TEST_F(Edges, EveryFormatGivesTheSameMapInSilence) {
  cv::Mat colour;
  cv::merge(std::vector<cv::Mat>(3, levels), colour);
  cv::Mat upside_down;
  cv::flip(map, upside_down, 0);
  int index = 0;
  for (const std::string& bytes :
       {bytes_of(map), bytes_of(converted(map, CV_64F)),
        bytes_of(converted(levels, CV_64F, 1. / 255)), encode_png(levels),
        encode_png(converted(levels, CV_16U, 257)), encode_png(colour),
        "P5 120 80 255\n" + bytes_of(levels), "Pf 120 80 -1\n" + bytes_of(upside_down),
        npy_file("<f4", "80, 120", bytes_of(map)), npy_file("|u1", "80, 120, 1", bytes_of(levels)),
        npy_file("<f8", "80, 120", bytes_of(converted(map.t(), CV_64F)), true)}) {
    SCOPED_TRACE(index++);
    EXPECT_TRUE(same_bits(read(bytes), map));
    EXPECT_EQ(warnings.text, "");
  }
}

TEST_F(Edges, AMaskMeansZeroOrOne) {
  const cv::Mat mask = (levels > 0) / 255;
  EXPECT_TRUE(same_bits(read(npy_file("|b1", "80, 120", bytes_of(mask))), converted(mask, CV_32F)));
}

TEST_F(Edges, RawValuesUpTo255AreScaledWithAWarning) {
  for (const int depth : {CV_32F, CV_64F}) {
    EXPECT_TRUE(same_bits(read(bytes_of(converted(levels, depth))), map));
    EXPECT_TRUE(one_line_with(warnings.text, {"edges: ", "0-255"}));
  }
}

TEST_F(Edges, SlightOvershootIsClampedInSilence) {
  map(0, 0) = -0.001F;
  map(0, 1) = 1.1F;
  const cv::Mat1f edges = read(bytes_of(map));
  EXPECT_EQ(cv::Vec2f(edges(0, 0), edges(0, 1)), cv::Vec2f(0, 1));
  EXPECT_EQ(warnings.text, "");
}

TEST_F(Edges, HotPixelsAreClampedAndScaleNoOther) {
  for (const float hot : {2.1F, 200.F}) {
    cv::Mat1f spoilt = map.clone();
    spoilt(3, 4) = spoilt(9, 9) = hot;
    map(3, 4) = map(9, 9) = 1;
    EXPECT_TRUE(same_bits(read(bytes_of(spoilt)), map));
    EXPECT_TRUE(one_line_with(warnings.text, {"clamped"}));
  }
}

TEST_F(Edges, AnArrayMayLieFurtherOutsideThanAFile) {
  for (const float value : {-1.F, 1000.F}) {
    cv::Mat1f spoilt = map.clone();
    spoilt(3, 4) = value;
    map(3, 4) = std::clamp(value, 0.F, 1.F);
    Warnings heard;
    EXPECT_TRUE(same_bits(as_edges(spoilt, frame, Origin("edges", heard.sink)), map));
    EXPECT_TRUE(one_line_with(heard.text, {"clamped"}));
  }
}

TEST_F(Edges, ALongerFileIsAcceptedWithAWarning) {
  for (const std::string& tail : {std::string(4, 'x'), bytes_of(map), bytes_of(map) + "xxxx"}) {
    EXPECT_TRUE(same_bits(read(bytes_of(map) + tail), map));
    EXPECT_TRUE(one_line_with(warnings.text, {"38400", std::to_string(38400 + tail.size())}));
  }
}

TEST_F(Edges, AFloatThatSpellsAMagicNumberIsStillAFloat) {
  std::memcpy(map.data, "P5 <", 4);
  EXPECT_TRUE(same_bits(read(bytes_of(map)), map));
}

TEST_F(Edges, AWrongSizeIsRefusedWithBothSizes) {
  EXPECT_TRUE(is_refused(bytes_of(map).substr(4), {"38400", "38396", "120 x 80"}));
  EXPECT_TRUE(is_refused("", {"38400", "has 0"}));
  EXPECT_TRUE(is_refused(encode_png(levels.t()), {"80 x 120", "120 x 80", "transpose"}));
  EXPECT_TRUE(is_refused(encode_png(waves(frame.size())), {"colour image"}));
}

TEST_F(Edges, ABadValueIsRefusedWithItsPixel) {
  for (const float value : {NAN, INFINITY, -0.5F, 1e6F}) {
    map(7, 33) = value;
    EXPECT_TRUE(is_refused(bytes_of(map), {"(33, 7)"}));
  }
}

TEST_F(Edges, InvertedAndColumnMajorMapsAreNamed) {
  for (const cv::Size size : {cv::Size(120, 80), {96, 96}, {70, 130}, {640, 480}}) {
    SCOPED_TRACE(size);
    draw(size);
    expect_faults_are_named();
  }
}

TEST_F(Edges, ConstantMapsAndFlatFramesRaiseNoWarning) {
  for (const float value : {0.F, 0.5F, 1.F}) {
    read(bytes_of(cv::Mat1f(frame.size(), value)));
    EXPECT_EQ(warnings.text, "");
  }
  frame = 9;
  read(bytes_of(map));
  EXPECT_EQ(warnings.text, "");
}

TEST_F(Edges, RealMapsAreJudgedRightly) {
  const std::filesystem::path pairs = GEOFLOW_TEST_DATA "/flow";
  if (!std::filesystem::exists(pairs)) GTEST_SKIP() << "no real pairs in " << pairs;
  for (const auto& pair : std::filesystem::directory_iterator(pairs)) {
    SCOPED_TRACE(pair.path());
    const cv::Mat image = read_image(pair.path() / "frame1.png");
    warnings.text.clear();
    map = read_edges(pair.path() / "edges.bin", image, warnings.sink);
    for (const char* name : {"dcflow.txt", "deepmatching.txt"}) {
      read_matches(pair.path() / name, image.size(), warnings.sink);
    }
    EXPECT_EQ(warnings.text, "");
    cv::extractChannel(image, frame, image.channels() / 2);
    expect_faults_are_named();
  }
}

}  // namespace
}  // namespace geoflow::test
