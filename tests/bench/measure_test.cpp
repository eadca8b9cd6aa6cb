#include <opencv2/core.hpp>

#include "bench/flow/flow_tables.h"
#include "bench/measure/contest.h"
#include "bench/measure/statistics.h"
#include "geoflow/io.h"
#include "tests/bench/fixture.h"

namespace geoflow::bench {
namespace {

using Process = InScratch;

TEST_F(Process, PassesArgumentsAndTheVariableAsTheyAre) {
  const ProcessResult result =
      run({{script(R"(printf '%s|' "$@" "$GEOFLOW_SIMD")"), "a b", "$HOME;*", ""},
           "GEOFLOW_SIMD=avx2"});
  EXPECT_EQ(result.failure, "");
  EXPECT_EQ(result.output, "a b|$HOME;*||avx2|");
}

TEST_F(Process, NamesEachKindOfFailure) {
  EXPECT_EQ(run({{script("echo why >&2; echo more; exit 3")}}).failure, "status 3: why");
  EXPECT_EQ(run({{script("kill -SEGV $$")}}).failure, "crashed: Segmentation fault");
  EXPECT_EQ(run({{script("sleep 600")}, "", 0.1}).failure, "still running after 0.100 s");
  EXPECT_EQ(run({{scratch_ / "absent"}}).failure, "did not start: No such file or directory");
}

TEST_F(Process, PeakMemoryIsTheChildsOwn) {
  const cv::Mat ballast(100, 1'000'000, CV_8UC1, cv::Scalar(1));
  EXPECT_LT(run({{"/bin/true"}}).peak_bytes, 30 * kMegabyte);
  const ProcessResult large =
      run({{"/bin/dd", "if=/dev/zero", "of=/dev/null", "bs=40MB", "count=1"}});
  EXPECT_NEAR(large.peak_bytes, 43 * kMegabyte, 4 * kMegabyte);
}

class Contests : public InScratch {
 protected:
  static Outcome contest(const Case& test_case, const Cells& methods, const Path& original = {}) {
    const Contest contest({methods, original, kPrograms, 2, 0});
    Progress progress(contest.steps());
    return contest.run({test_case}, progress).front();
  }
};

TEST_F(Contests, InterleavesTheOriginalsRunsAndScoresItsFlow) {
  Case test_case = tiny_case();
  test_case.preset = "kitti";
  write_flow(scratch_ / "pairs/tiny/answer.flo", read_flow(test_case.truth) + cv::Scalar(3, 4));
  const Path original =
      script(R"(at=$(dirname "$1"); cp "$at/answer.flo" "$5"; shift 5; echo "$@" >>"$at/calls")");
  const Outcome outcome = contest(test_case, {kEpicflow, kEfi}, original);
  EXPECT_EQ(content_of(scratch_ / "pairs/tiny/calls"),
            "-kitti\n-kitti -iter 0\n-kitti\n-kitti -iter 0\n");
  EXPECT_NEAR(outcome.figure(kEfi, &Result::error), 5, 1e-4);
  EXPECT_NEAR(outcome.figure(kEfi, &Result::visible_error), 5, 1e-4);
  EXPECT_EQ(outcome.figure(kEfi, &Result::outlier_percent), 100);
  EXPECT_EQ(outcome.figure(kEfi, &Result::seconds), mean(outcome.results[1].times));
}

TEST_F(Contests, APeerWithoutValidFlowIsAFailedRow) {
  const Case test_case = tiny_case();
  write_flow(scratch_ / "pairs/tiny/small.flo", cv::Mat::zeros(2, 2, CV_32FC2));
  write_flow(scratch_ / "pairs/tiny/nan.flo",
             cv::Mat(kTinyScene.size, CV_32FC2, cv::Scalar::all(NAN)));
  for (const auto& [body, failure] : {std::pair{"kill -ABRT $$", "crashed"},
                                      {"true", "wrote no file"},
                                      {R"(cp "${1%/*}/small.flo" "$5")", "2 x 2"},
                                      {R"(cp "${1%/*}/nan.flo" "$5")", "not finite"}}) {
    const Outcome outcome = contest(test_case, {kPaper, kEfi}, script(body));
    EXPECT_EQ(outcome.results[0].failure, "");
    EXPECT_TRUE(contains(outcome.results[1].failure, failure));
    EXPECT_TRUE(std::isnan(outcome.figure(kEfi, &Result::seconds)));
  }
}

TEST_F(Contests, CallsComputeWhatTheirProcessesDo) {
  Case test_case = tiny_case();
  test_case.preset = "middlebury";
  const Outcome outcome =
      contest(test_case, {kInterpolation, kInterpolationCall, kPaper, kPaperCall});
  EXPECT_EQ(outcome.figure(kInterpolationCall, &Result::error),
            outcome.figure(kInterpolation, &Result::error));
  EXPECT_EQ(outcome.figure(kPaperCall, &Result::error), outcome.figure(kPaper, &Result::error));
}

TEST_F(Contests, OnlyTheVariantWithoutEdgesLeavesTheFileUnread) {
  const Case test_case = tiny_case();
  write_file(test_case.edges, "cut");
  const Outcome outcome = contest(test_case, {kGeoflow, "geoflow-no-edges"});
  EXPECT_TRUE(contains(outcome.results[0].failure, "edges.bin"));
  EXPECT_EQ(outcome.results[1].failure, "");
}

TEST_F(Contests, TheFloorWritesAFlowWithoutComputing) {
  const Case files = tiny_case();
  const Path output = scratch_ / "flow.flo";
  EXPECT_EQ(run({{kPrograms / "geoflow-bench-floor", files.frame1, files.frame2, files.edges,
                  files.matches, output}})
                .failure,
            "");
  EXPECT_EQ(cv::norm(read_flow(output), cv::Mat::zeros(kTinyScene.size, CV_32FC2)), 0);
}

/// Each list holds the error and the seconds of geoflow, then those of the original.
std::vector<Group> groups_of(const std::vector<std::array<double, 4>>& figures) {
  std::vector<Outcome> outcomes;
  for (const auto& [our_error, our_seconds, its_error, its_seconds] : figures) {
    Outcome& outcome = outcomes.emplace_back();
    outcome.test_case.data_set = "set";
    outcome.test_case.matcher = "matcher";
    outcome.test_case.sequence = outcomes.size() == 1 ? "first" : "rest";
    outcome.results = {
        {.contender = {kGeoflow, Program::ours}, .error = our_error, .seconds = our_seconds},
        {.contender = {kEpicflow, Program::original}, .error = its_error, .seconds = its_seconds}};
  }
  return group_outcomes(outcomes);
}

TEST(FlowTables, CompareOnlyTheCasesThatBothFinished) {
  const std::vector<Group> groups =
      groups_of({{1, 0.1, 8, 1}, {4, 0.1, 2, 3}, {10, 0.4, NAN, NAN}});
  using Rows = std::vector<Cells>;
  EXPECT_EQ(error_table(groups, &Result::error).rows,
            (Rows{{"set matcher", "3", "5.00", "5.00 (1 failed)"}}));
  EXPECT_EQ(error_table(groups, &Result::visible_error).rows, Rows{});
  EXPECT_EQ(error_ratio_table(groups, {{kGeoflow, kEpicflow}, {kPaper, kEfi}}).rows,
            (Rows{{"set matcher", "0.50 / 0.50 / 2.00"}}));
  EXPECT_EQ(speed_ratio_table(groups).rows,
            (Rows{{"set matcher", kEpicflow, kGeoflow, "processes", "20.0", "", ""}}));
  EXPECT_EQ(time_table(groups).rows[0], (Cells{kGeoflow, "process", "200"}));
  EXPECT_EQ(losses_table(groups[0].outcomes).rows,
            (Rows{{"", "matcher", kGeoflow, kEpicflow, "4.000", "2.000"}}));
  EXPECT_EQ(sequence_table(groups[0]).rows[2], (Cells{"error", "rest", "7.00", "2.00 (1 failed)"}));
}

}  // namespace
}  // namespace geoflow::bench
