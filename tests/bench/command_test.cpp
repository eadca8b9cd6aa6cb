#include <algorithm>
#include <opencv2/core.hpp>
#include <sstream>

#include "bench/report/table.h"
#include "geoflow/io.h"
#include "geoflow/report/flow_error.h"
#include "tests/bench/fixture.h"

namespace geoflow::bench {
namespace {

class Bench : public InScratch {
 protected:
  ProcessResult bench(Cells words) const {
    words.insert(words.begin(), kPrograms / "geoflow-bench");
    words.insert(words.end(), {"--out", scratch_ / "out"});
    return run({.words = words, .timeout_seconds = 1000});
  }

  /// Runs every method once.
  ProcessResult quickly(Cells words) const {
    words.insert(words.end(), {"--repeat", "1", "--turn", "0"});
    return bench(words);
  }

  std::string output(const char* name) const { return content_of(scratch_ / "out" / name); }

  /// The number after `start` in results.csv.
  double figure_after(const std::string& start) const {
    const std::string csv = output("results.csv");
    const size_t at = csv.find('\n' + start);
    return at == std::string::npos ? NAN : std::strtod(&csv[at + 1 + start.size()], nullptr);
  }
};

TEST_F(Bench, FlowReportsAnOddPairAsTextAndACrashAsARow) {
  tiny_case("=<script>alert(\"x\"), $(y)");
  ASSERT_EQ(quickly({"flow", "--pairs", scratch_ / "pairs", "--methods",
                     "geoflow,efi,opencv-edge-aware", "--epicflow", script("kill -SEGV $$")})
                .failure,
            "");
  const std::string cells = R"x("'=<script>alert(""x""), $(y)",dense,)x";
  EXPECT_TRUE(output("results.csv").starts_with("pair,matcher,method,epe,seconds,"));
  EXPECT_TRUE(contains(output("results.csv"), cells + "efi,,,"));
  for (const char* method : {"geoflow,", "opencv-edge-aware,"}) {
    EXPECT_GT(figure_after(cells + method), 0.01);
    EXPECT_LT(figure_after(cells + method), 2);
  }
  const std::string html = output("report.html");
  EXPECT_FALSE(contains(html, "<script"));
  for (const char* part :
       {"=&#60;script&#62;alert(", "crashed: Segmentation fault", "<svg", "base64,/9j/"}) {
    EXPECT_TRUE(contains(html, part));
  }
}

TEST_F(Bench, FlowAgreesWithTheReferenceErrorsOfRealPairs) {
  const Path data = GEOFLOW_TEST_DATA;
  if (if_exists(data / "reference.tsv").empty()) GTEST_SKIP() << "no real pairs in " << data;
  const std::string pair = "middlebury-Venus";
  ASSERT_EQ(quickly({"flow", "--pairs", data / "flow", "--only", pair + " deepmatching",
                     "--methods", "opencv-edge-aware"})
                .failure,
            "");
  const std::string table = content_of(data / "reference.tsv");
  std::istringstream row(table.substr(table.find(pair + "\tdeepmatching")));
  std::string cell;
  for (int column = 0; column < 6; ++column) row >> cell;
  EXPECT_NEAR(figure_after(pair + ",deepmatching,opencv-edge-aware,"), std::stod(cell), 0.002);
}

TEST_F(Bench, FlowTakesTheOriginalsErrorsFromAReferenceTable) {
  write_scene(scratch_ / "set/flow/one", kTinyScene, {{"dense", {}}});
  write_file(scratch_ / "set/reference.tsv", "pair\tmatcher\tepicflow\none\tdense\t1e4\n");
  ASSERT_EQ(quickly({"flow", "--pairs", scratch_ / "set", "--methods", "geoflow-frames"}).failure,
            "");
  EXPECT_TRUE(contains(output("summary.md"), "| geoflow-frames over epicflow |"));
  EXPECT_TRUE(contains(output("summary.md"), "| one dense | 0.00 / 0.00 / 0.00 |"));
}

TEST_F(Bench, KittisOutlierRatePoolsThePixelsOfAllPairs) {
  const Case files = tiny_case();
  const Path training = scratch_ / "kitti/training";
  for (const char* folder : {"image_2", "flow_occ"}) make_folder(training / folder);
  // The frames are equal. The truth of the first pair is wrong, and has a quarter of all pixels.
  for (const int n : {0, 1}) {
    const std::string name = "00000" + std::to_string(n);
    for (const char* end : {"_10.png", "_11.png"}) {
      std::filesystem::copy_file(files.frame1, training / "image_2" / (name + end));
    }
    cv::Mat2f truth(kTinyScene.size, {NAN, NAN});
    truth.rowRange(0, n == 0 ? 10 : 30) = cv::Vec2f(n == 0 ? 20 : 0, 0);
    write_flow(training / "flow_occ" / (name + "_10.png"), truth);
  }
  ASSERT_EQ(
      quickly({"flow", "--kitti2015", scratch_ / "kitti", "--methods", "geoflow-frames"}).failure,
      "");
  EXPECT_TRUE(contains(output("summary.md"), "| kitti2015 built-in | 2 | 25.0 |"));
  EXPECT_TRUE(contains(output("summary.md"), "| kitti2015 built-in | 2 | 10.0 |"));
}

TEST_F(Bench, AFailedWriteToStandardOutputIsAFailure) {
  const ProcessResult result =
      run({{"/bin/sh", "-c", "exec \"$0\" --help >/dev/full", kPrograms / "geoflow-bench"}});
  EXPECT_TRUE(result.failure.starts_with("status 1")) << result.failure;
  EXPECT_TRUE(contains(result.output, "standard output"));
}

TEST_F(Bench, DensityAndSizeGiveTheirRatios) {
  const Path counter = script(R"(wc -l <"$4"; exit 1)");
  ASSERT_EQ(quickly({"density", "--size", "90x60", "--methods", "paper,efi", "--epicflow", counter})
                .failure,
            "");
  EXPECT_TRUE(
      contains(output("summary.md"), "| 1/1000 | 1/100 | 1/9 | every pixel | 1/9 over 1/1000 |"));
  for (const char* row : {"one-in-100 | efi | status 1: 54 |", "one-in-9 | efi | status 1: 600 |",
                          "one-in-1 | efi | status 1: 5400 |"}) {
    EXPECT_TRUE(contains(output("summary.md"), row));
  }
  EXPECT_TRUE(contains(output("time.svg"), "<circle"));

  ASSERT_EQ(
      quickly({"size", "--size", "32x24", "--largest", "100x90", "--methods", "floor"}).failure,
      "");
  EXPECT_TRUE(contains(output("summary.md"), "| 32x24 | 96x72 | 100x90 | 96x72 over 32x24 |"));
  EXPECT_TRUE(contains(output("summary.md"), "bytes a pixel"));
}

TEST_F(Bench, DisparityFavoursTheMethodsThatSeeAnEdge) {
  cv::Mat image(24, 32, CV_8UC1, cv::Scalar(20));
  image.colRange(14, 32) = 220;
  make_folder(scratch_ / "stereo/step");
  write_image(scratch_ / "stereo/step/image.png", image);
  write_image(scratch_ / "stereo/step/disparity.png", image);
  EXPECT_TRUE(contains(bench({"disparity", "--stereo", scratch_ / "stereo"}).failure, "16-bit"));

  write_image(scratch_ / "stereo/step/disparity.png", cv::Mat_<uint16_t>(image) * 256);
  ASSERT_EQ(bench({"disparity", "--stereo", scratch_ / "stereo"}).failure, "");
  EXPECT_GT(figure_after("step,grid 5 px,nadaraya-watson,"), 10);
  EXPECT_LT(figure_after("step,grid 5 px,bilateral,"), 0.1);
  EXPECT_LT(figure_after("step,grid 5 px,ours,"), 0.1);
  EXPECT_TRUE(contains(output("summary.md"), "The paper's ranking"));
}

TEST_F(Bench, DemoPrintsTheErrorOfTheFlowThatItLeaves) {
  const ProcessResult demo = bench({"demo", "--size", "160x96"});
  ASSERT_EQ(demo.failure, "");
  const double error =
      flow_error(read_flow(scratch_ / "out/flow.flo"), read_flow(scratch_ / "out/truth.flo"))
          .endpoint;
  EXPECT_TRUE(contains(demo.output, rounded(error) + " px over all pixels"));
  EXPECT_EQ(read_image(scratch_ / "out/flow.png").size(), cv::Size(160, 96));
  EXPECT_EQ(read_image(scratch_ / "out/overview.jpg").channels(), 3);
}

TEST_F(Bench, ScenesAreWrittenAsPairFolders) {
  ASSERT_EQ(
      bench({"scenes", "--count", "2", "--seed", "7", "--size", "40x30", "--wrong", "0"}).failure,
      "");
  const std::vector<Case> cases = read_pair_folders(scratch_ / "out").cases;
  ASSERT_EQ(cases.size(), 2U);
  EXPECT_EQ(cases[1].pair + ' ' + cases[1].matcher, "generated-8 custom");
}

TEST_F(Bench, RefusesBadUsageInOneLineBeforeAnyWork) {
  tiny_case();
  const std::pair<Cells, const char*> refusals[] = {
      {{"flows"}, "unknown command"},
      {{"flow", "stray"}, "geoflow-bench flow --help"},
      {{"flow", "--repeat", "0"}, "--repeat"},
      {{"flow", "--methods", "geoflow,best"}, "'best'"},
      {{"flow", "--epicflow", scratch_ / "absent"}, "not an executable"},
      {{"flow", "--pairs", scratch_ / "absent"}, "absent"},
      {{"flow", "--pairs", scratch_ / "pairs", "--only", "("}, "regular expression"},
      {{"flow", "--pairs", scratch_ / "pairs", "--only", "huge"}, "'huge'"},
      {{"flow", "--matches", scratch_ / "pairs"}, "--sintel"},
      {{"flow", "--methods", "script"}, "--matcher"},
      {{"density", "--size", "10x"}, "--size"},
  };
  for (const auto& [words, cause] : refusals) {
    const ProcessResult result = bench(words);
    EXPECT_TRUE(result.failure.starts_with("status 1")) << result.failure;
    EXPECT_TRUE(contains(result.output, cause));
    EXPECT_EQ(std::count(result.output.begin(), result.output.end(), '\n'), 1);
    EXPECT_FALSE(std::filesystem::exists(scratch_ / "out"));
  }
}

TEST_F(Bench, MicroBenchmarksShowTheirRateBesideTheFloor) {
  const ProcessResult micro =
      run({{kPrograms / "geoflow-micro", "--benchmark_filter=memcpy_floor/3",
            "--benchmark_min_time=0.001"}});
  EXPECT_EQ(micro.failure, "");
  EXPECT_TRUE(contains(micro.output, " pixels="));
  EXPECT_TRUE(contains(micro.output, " memcpy="));
}

}  // namespace
}  // namespace geoflow::bench
