#include "app/video/video_job.h"

#include <gtest/gtest.h>

#include "app/video/name_pattern.h"
#include "tests/app/pair_files.h"

namespace geoflow::test {
namespace {

TEST(NamePattern, FillsInTheNumbers) {
  EXPECT_EQ(NamePattern("{j:03d}/{{a}}{i}-{i:02}{j:d}").name({7, 1234}), "1234/{a}7-071234");
}

TEST(VideoJob, WorkersThatShareFramesGiveTheLibrarysResults) {
  const Scratch folder;
  std::vector<cv::Mat> frames;
  for (int n = 0; n < 6; ++n) {
    frames.push_back(waves({64, 48}, cv::Vec2f(2, -1) * n));
    folder.write(std::to_string(n) + ".png", encode_png(frames.back()));
  }
  ASSERT_TRUE(
      run_video_job({.source = folder.path("%d.png"),
                     .output = folder.path("out/{i}.flo"),
                     .extra = {folder.path("back/{i}.flo"), folder.path("mask/{i}.png"), ""},
                     .options = {},
                     .jobs = 3,
                     .quiet = true,
                     .preview = folder.path("seen/{i}.png")}));
  for (int n = 0; n < 5; ++n) {
    const std::string name = std::to_string(n);
    const auto [forward, backward] = estimate_both_ways(frames[n], frames[n + 1]);
    EXPECT_TRUE(same_bits(read_flow(folder.path("out/" + name + ".flo")), forward));
    EXPECT_TRUE(same_bits(read_flow(folder.path("back/" + name + ".flo")), backward));
    EXPECT_TRUE(same_bits(read_image(folder.path("mask/" + name + ".png")),
                          occlusions(forward, backward, frames[n], frames[n + 1])));
    const cv::Rect inner(6, 6, 52, 36);
    EXPECT_LT(cv::norm(warp(frames[n + 1], forward)(inner), frames[n](inner), cv::NORM_L1),
              3 * inner.area());
  }
}

}  // namespace
}  // namespace geoflow::test
