#include <opencv2/core.hpp>

#include "bench/flow/flow_tables.h"
#include "bench/measure/confidence_score.h"
#include "bench/measure/contest.h"
#include "bench/measure/statistics.h"
#include "geoflow/flow.h"
#include "geoflow/io.h"
#include "geoflow/report/flow_error.h"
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

TEST_F(Process, WaitsForAChildThatIsPaused) {
  EXPECT_EQ(run({{script("while sleep 0.1; do kill -CONT $$; done & kill -STOP $$")}}).failure, "");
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
  EXPECT_EQ(outcome.results[1].times.size(), 2U);
  EXPECT_EQ(outcome.figure(kEfi, &Result::seconds), median(outcome.results[1].times));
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
      contest(test_case, {kInterpolation, kInterpolationCall, kPaper, kPaperCall, kFrames,
                          kFramesCall, kPushCall, kBothWaysCall, kFast, kFastCall, kFastPushCall,
                          kFastest, kFastestPushCall});
  for (const auto& [call, process] : {Rivals{kInterpolationCall, kInterpolation},
                                      {kPaperCall, kPaper},
                                      {kFramesCall, kFrames},
                                      {kPushCall, kFrames},
                                      {kBothWaysCall, kFrames},
                                      {kFastPushCall, kFast},
                                      {kFastestPushCall, kFastest},
                                      {kFastCall, kFast}}) {
    EXPECT_EQ(outcome.figure(call, &Result::error), outcome.figure(process, &Result::error))
        << call;
  }
  EXPECT_NE(outcome.figure(kFast, &Result::error), outcome.figure(kFrames, &Result::error));
}

TEST_F(Contests, MethodsOfTwoFramesReadNothingElse) {
  const Case test_case = tiny_case();
  write_file(test_case.edges, "cut");
  write_file(test_case.matches, "cut");
  const Outcome outcome = contest(test_case, {kFrames, kDisFast, kDisMedium, kDeepFlow, kRlof});
  const Truth truth = read_truth(test_case);
  for (const Result& result : outcome.results) {
    EXPECT_LT(result.error, flow_error(truth.all * 0, truth.all).endpoint)
        << result.contender.name << result.failure;
  }
}

TEST_F(Contests, ScoreTheMaskAgainstTheTrueOne) {
  const Case test_case = tiny_case();
  const cv::Mat first = read_image(test_case.frame1);
  const cv::Mat second = read_image(test_case.frame2);
  const BothWays flows = estimate_both_ways(first, second);
  const int marked = cv::countNonZero(occlusions(flows.forward, flows.backward, first, second, 1));
  ASSERT_GT(marked, 0);
  write_image(test_case.occlusions, cv::Mat1b(kTinyScene.size, 255));
  EXPECT_DOUBLE_EQ(contest(test_case, {kMaskCall}).figure(kMaskCall, &Result::mask_f1),
                   2.0 * marked / (marked + kTinyScene.size.area()));
}

TEST(ConfidenceScores, CountTiesAsHalfAndLeaveOutUnknownTruth) {
  const cv::Mat1f confidence({0.9F, 0.5F, 0.5F, 0.1F, 1});
  const cv::Mat2f truth(std::vector<cv::Vec2f>{{0, 0}, {0, 1}, {2, 0}, {9, 9}, {NAN, NAN}}, true);
  const ConfidenceScore score = score_confidence(confidence, cv::Mat2f(5, 1, cv::Vec2f()), truth);
  EXPECT_DOUBLE_EQ(score.area, 3.5 / 4);
  EXPECT_NEAR(score.mean, 0.5, 1e-6);
  EXPECT_DOUBLE_EQ(score.share, 0.5);
}

TEST_F(Contests, ScoreTheConfidence) {
  const Outcome outcome = contest(tiny_case(), {kConfidenceCall});
  EXPECT_GT(outcome.figure(kConfidenceCall, &Result::confidence_area), 0.6);
  EXPECT_NEAR(outcome.figure(kConfidenceCall, &Result::mean_confidence),
              outcome.figure(kConfidenceCall, &Result::share_within_1px), 0.25);
}

TEST_F(Contests, TheScriptFeedsItsMatchesToTheOriginalOnceForEachPair) {
  Case test_case = tiny_case();
  const Path original = script(R"(cat "$4" >>"${1%/*}/seen"; cp "${1%/*}/truth.flo" "$5")");
  const Contest contest({{kScript}, original, kPrograms, 1, 0, 60, R"(basename "$2" # comment)"});
  Progress progress(2);
  const Outcome first = contest.run({test_case}, progress).front();
  test_case.matcher = "another";
  EXPECT_EQ(contest.run({test_case}, progress, first).front().figure(kScript, &Result::error), 0);
  EXPECT_EQ(content_of(scratch_ / "pairs/tiny/seen"), "frame2.png\n");
}

TEST_F(Contests, RecordedErrorsStandInOnlyForMethodsThatDoNotRun) {
  Case test_case = tiny_case();
  test_case.recorded_errors = {{kPaper, 99}, {kEfi, 7}};
  const Outcome outcome = contest(test_case, {kPaper});
  EXPECT_LT(outcome.figure(kPaper, &Result::error), 5);
  EXPECT_EQ(outcome.figure(kEfi, &Result::error), 7);
  EXPECT_EQ(time_table(group_outcomes({outcome})).rows.size(), 1U);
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
  for (const Path& matches : {files.matches, Path("-")}) {
    const Command floor{{kPrograms / "geoflow-bench-floor", files.frame1, files.frame2, files.edges,
                         matches, output}};
    EXPECT_EQ(run(floor).failure, "");
    EXPECT_EQ(cv::norm(read_flow(output), cv::Mat::zeros(kTinyScene.size, CV_32FC2)), 0);
  }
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
    if (std::isnan(its_error)) outcome.results[1].failure = "crashed";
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

TEST(FlowTables, CompareVariantsWithTheirLike) {
  Outcome outcome;
  const std::string one = kOneThread;
  for (const auto& [name, seconds] : {std::pair<std::string, double>{kFastCall, 1},
                                      {kFastCall + one, 2},
                                      {std::string(kFastCall) + kAvx2, 3},
                                      {kDisMedium, 6},
                                      {kDisMedium + one, 10}}) {
    outcome.results.push_back({.contender = {name, Program::call}, .seconds = seconds});
  }
  EXPECT_EQ(speed_ratio_table({{"set", {outcome}}}).rows.at(0),
            (Cells{"set", kDisMedium, kFastCall, "calls", "6.00", "5.00", "2.00"}));
}

}  // namespace
}  // namespace geoflow::bench
