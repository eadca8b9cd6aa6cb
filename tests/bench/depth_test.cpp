#include <opencv2/core.hpp>

#include "bench/fill/depth_benchmark.h"
#include "bench/fill/interpolators.h"
#include "bench/fill/series.h"
#include "bench/fill/street.h"
#include "geoflow/formats/image/png.h"
#include "tests/bench/fixture.h"

namespace geoflow::bench {
namespace {

using DepthBenchmark = InScratch;

TEST(Street, FillBeatsLinearInterpolationOnItsScans) {
  for (const FillTask& task : street_scans({320, 128}, 24).tasks) {
    const auto error_of = [&](const cv::Mat& result) {
      return cv::norm(result, task.truth, cv::NORM_L1, known_in(task.truth));
    };
    const SparseMap map(task, {.depth = true});
    EXPECT_LT(error_of(interpolators::ours(map, {}, {})),
              0.8 * error_of(map.completed(interpolators::linear(map, {}, {}))));
  }
}

TEST(Shrunk, HoldsMeansOfTheKnownValuesOrPoints) {
  const cv::Mat1f truth({2, 4}, {1, 2, NAN, NAN, NAN, 6, NAN, 8});
  const std::vector<StereoScene> scenes = {{"", cv::Mat1b(2, 4, 9), truth, known_in(truth)}};
  const cv::Mat1f means = shrunk(scenes, Shrinking::areas, 2, 0).tasks[0].samples;
  EXPECT_FLOAT_EQ(means(0), 3);
  EXPECT_TRUE(std::isnan(means(1)));
  EXPECT_EQ(shrunk(scenes, Shrinking::points, 2, 0).tasks[0].samples(1), 8);
}

TEST_F(DepthBenchmark, RunsOnGeneratedStreetsAndDrawsOne) {
  run_depth_benchmark({.scans = {}, .stereo = {}, .size = {48, 32}, .out = scratch_ / "out"});
  EXPECT_TRUE(contains(content_of(scratch_ / "out/summary.md"), "areas, shrunk 4x, noise 5"));
  EXPECT_TRUE(contains(content_of(scratch_ / "out/depth.jpg"), "JFIF"));
}

TEST_F(DepthBenchmark, ScoresAScanWhereItHasNoSample) {
  make_folder(scratch_ / "scans/wall");
  EXPECT_THROW(read_scans(scratch_ / "scans"), Error);
  cv::Mat_<uint16_t> sparse(8, 8, uint16_t{0});
  sparse.row(4) = 512;
  write_file(scratch_ / "scans/wall/image.png", encode_png(cv::Mat1b(8, 8, 9)));
  write_file(scratch_ / "scans/wall/sparse.png", encode_png(sparse));
  write_file(scratch_ / "scans/wall/truth.png", encode_png(cv::Mat(768 - sparse)));
  run_depth_benchmark({.scans = scratch_ / "scans", .stereo = {}, .out = scratch_ / "out"});
  EXPECT_TRUE(contains(content_of(scratch_ / "out/results.csv"), "scans,wall,fill,1.0000,1.0000"));
}

}  // namespace
}  // namespace geoflow::bench
