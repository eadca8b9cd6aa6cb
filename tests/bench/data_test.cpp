#include <opencv2/core.hpp>

#include "bench/data/downloads.h"
#include "bench/data/reference.h"
#include "bench/data/user_files.h"
#include "bench/measure/statistics.h"
#include "geoflow/io.h"
#include "geoflow/report/flow_error.h"
#include "tests/bench/fixture.h"

namespace geoflow::bench {
namespace {

int64_t known_pixels(const cv::Mat& truth) {
  return flow_error(truth, truth).pixels;
}

class Data : public InScratch {
 protected:
  void place(const Path& from, const Path& to) const {
    make_folder((scratch_ / to).parent_path());
    std::filesystem::copy_file(from, scratch_ / to);
  }
};

TEST_F(Data, PairFoldersGiveOneCaseForEachMatcher) {
  const Case first = tiny_case("sintel-final-cave_2-0002");
  place(first.matches, "pairs/sintel-final-cave_2-0002/own-matches.txt");
  place(first.edges, "pairs/sintel-final-cave_2-0002/own-edges.bin");
  place(first.frame1, "pairs/lone/frame1.png");
  const auto [cases, notes] = read_pair_folders(scratch_ / "pairs");
  ASSERT_EQ(cases.size(), 2U);
  EXPECT_EQ(cases[0].matcher, "dense");
  EXPECT_EQ(cases[0].edges, first.edges);
  EXPECT_EQ(cases[1].matcher, "own");
  EXPECT_EQ(cases[1].edges.filename(), "own-edges.bin");
  EXPECT_EQ(cases[1].sequence, "sintel-final-cave_2");
  EXPECT_EQ(cases[1].preset, "sintel");
  EXPECT_TRUE(contains(notes.at(0), "lone is left out"));
  EXPECT_EQ(read_pair_folders(first.frame1.parent_path() / "").cases.at(0).pair, first.pair);
}

TEST_F(Data, AReferenceTableListsCasesAndBorrowsFrames) {
  const Case files = write_scene(scratch_ / "set/flow/one", kTinyScene, {{"dense", {}}}).front();
  place(files.matches, "set/wide/matches/one/sift.txt");
  const Path table = scratch_ / "set/wide" / kReferenceTable;
  const std::string header = "pair\tmatcher\tpreset\tgroup\tepicflow\topencv_ric\r\n";
  write_file(table, header + "one\tsift\t-kitti\tother\t1.5\t\r\n\n");
  const std::vector<Case> cases = read_reference(scratch_ / "set/wide/").cases;
  ASSERT_EQ(cases.size(), 1U);
  EXPECT_TRUE(std::filesystem::equivalent(cases[0].frame1, files.frame1));
  EXPECT_EQ(cases[0].matches.filename(), "sift.txt");
  EXPECT_EQ(cases[0].preset + ' ' + cases[0].data_set, "kitti other");
  EXPECT_EQ(cases[0].recorded_errors.size(), 2U);
  EXPECT_EQ(cases[0].recorded_errors.at("epicflow"), 1.5);
  EXPECT_TRUE(std::isnan(cases[0].recorded_errors.at("opencv-ric")));

  for (const char* row : {"", "one\tsift\n", "one\tcpm\t\t\t1\t1\n", "two\tsift\t\t\t1\t1\n"}) {
    write_file(table, header + row);
    EXPECT_THROW(read_reference(table.parent_path()), Error) << row;
  }
}

TEST_F(Data, SintelsLayoutBringsItsMasks) {
  const Case files = tiny_case();
  for (const std::string frame : {"alley_1/frame_0001", "alley_1/frame_0002"}) {
    place(files.frame1, "MPI/training/final/" + frame + ".png");
    place(files.truth, "MPI/training/flow/" + frame + ".flo");
  }
  place(files.frame2, "MPI/training/final/alley_1/frame_0003.png");
  place(files.occlusions, "MPI/training/occlusions/alley_1/frame_0002.png");
  place(files.matches, "dm/final/alley_1/frame_0002.match");
  cv::Mat invalid = cv::Mat::zeros(kTinyScene.size, CV_8UC1);
  invalid.row(50) = 255;
  make_folder(scratch_ / "MPI/training/invalid/alley_1");
  write_image(scratch_ / "MPI/training/invalid/alley_1/frame_0002.png", invalid);

  EXPECT_EQ(read_sintel(scratch_ / "MPI/training", "final").cases.size(), 2U);
  EXPECT_THROW(read_sintel(scratch_ / "MPI", "clean"), Error);
  Cases found = read_sintel(scratch_ / "MPI", "final");
  add_user_files(found, scratch_ / "dm/", {});
  const auto& [cases, notes] = found;
  ASSERT_EQ(cases.size(), 1U);
  EXPECT_TRUE(contains(notes.at(0), ": 1."));
  EXPECT_EQ(cases[0].pair, "final/alley_1/frame_0002");
  EXPECT_EQ(cases[0].matcher, "dm");
  EXPECT_EQ(cases[0].frame2.filename(), "frame_0003.png");
  const Truth truth = read_truth(cases[0]);
  EXPECT_EQ(known_pixels(truth.all), cv::countNonZero(invalid == 0));
  EXPECT_EQ(known_pixels(truth.visible),
            cv::countNonZero((invalid | read_image(files.occlusions)) == 0));
}

TEST_F(Data, BothPassesAreDataSetsOfTheirOwnAndShareNoMatches) {
  const Case files = tiny_case();
  place(files.truth, "MPI/training/flow/cave_2/frame_0009.flo");
  for (const std::string pass : {"clean", "final"}) {
    place(files.frame1, "MPI/training/" + pass + "/cave_2/frame_0009.png");
    place(files.frame2, "MPI/training/" + pass + "/cave_2/frame_0010.png");
    place(files.matches, "dm/" + pass + "/cave_2/frame_0009.txt");
  }
  Cases found = read_sintel(scratch_ / "MPI", "both");
  add_user_files(found, scratch_ / "dm", {});
  ASSERT_EQ(found.cases.size(), 2U);
  EXPECT_EQ(found.cases[0].data_set + ' ' + found.cases[1].data_set, "sintel-clean sintel-final");
  EXPECT_EQ(found.cases[0].matches, scratch_ / "dm/clean/cave_2/frame_0009.txt");
  EXPECT_THROW(add_user_files(found, scratch_ / "dm/final", {}), Error);
}

TEST_F(Data, KittiIsReadAsItUnpacks) {
  const Case files = tiny_case();
  for (const std::string name :
       {"flow_occ/000007_10", "flow_noc/000007_10", "flow_occ/000008_10", "flow_occ/._000007_10",
        "image_0/000007_10", "image_0/000007_11"}) {
    place(files.frame1, "k/training/" + name + ".png");
  }
  place(files.matches, "cpm/000007_10.txt");
  EXPECT_THROW(read_kitti_2015(scratch_ / "k"), Error);
  Cases found = read_kitti_2012(scratch_ / "k");
  add_user_files(found, scratch_ / "cpm", {});
  ASSERT_EQ(found.cases.size(), 1U);
  EXPECT_TRUE(contains(found.notes.at(0), "lack of a frame: 1."));
  const Case& pair = found.cases[0];
  EXPECT_EQ(pair.pair + ' ' + pair.preset + ' ' + pair.matcher, "kitti2012/000007_10 kitti cpm");
  EXPECT_EQ(pair.frame2, scratch_ / "k/training/image_0/000007_11.png");
  EXPECT_EQ(pair.visible_truth, scratch_ / "k/training/flow_noc/000007_10.png");

  for (const std::string name : {"000007_10.png", "000007_11.png"}) {
    place(files.frame1, "k/training/colored_0/" + name);
  }
  EXPECT_TRUE(contains(read_kitti_2012(scratch_ / "k/training").cases.at(0).frame1, "colored_0"));
}

TEST_F(Data, MiddleburyGivesTheSequencesWithTruth) {
  const Case files = tiny_case();
  for (const std::string name : {"Venus/frame10", "Venus/frame11", "Walking/frame10"}) {
    place(files.frame1, "m/other-data-gray/" + name + ".png");
  }
  EXPECT_THROW(read_middlebury(scratch_ / "m"), Error);
  place(files.truth, "m/other-gt-flow/Venus/flow10.flo");
  const std::vector<Case> cases = read_middlebury(scratch_ / "m").cases;
  ASSERT_EQ(cases.size(), 1U);
  EXPECT_EQ(cases[0].sequence + ' ' + cases[0].preset, "Venus middlebury");
  EXPECT_EQ(cases[0].frame2, scratch_ / "m/other-data-gray/Venus/frame11.png");
}

TEST_F(Data, MissingMatchesAndEdgesAreMadeOnTheSpot) {
  const Case full =
      write_scene(scratch_ / "pairs/one", {.size = {400, 240}}, {{"dense", {}}}).front();
  std::filesystem::remove(full.matches);
  std::filesystem::remove(full.edges);
  const Case made = complete(read_pair_folders(scratch_ / "pairs").cases.at(0), scratch_);
  EXPECT_EQ(made.matcher, kOnTheSpotMatcher);
  EXPECT_FALSE(made.ours_reads_edges);
  EXPECT_GT(cv::norm(read_edges(made.edges, read_image(made.frame1)), cv::NORM_INF), 0.5);

  const cv::Mat_<cv::Vec2f> truth = read_flow(made.truth);
  std::vector<double> errors;
  for (const cv::Vec4f& m : read_matches(made.matches, truth.size())) {
    errors.push_back(
        cv::norm(truth(cvRound(m[1]), cvRound(m[0])) - cv::Vec2f(m[2] - m[0], m[3] - m[1])));
  }
  EXPECT_GT(errors.size(), truth.total() / 32);
  EXPECT_LT(median(errors), 0.75);
}

}  // namespace
}  // namespace geoflow::bench
