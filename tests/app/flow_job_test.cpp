#include "app/flow_job.h"

#include <gtest/gtest.h>

#include "tests/app/pair_files.h"

namespace geoflow::test {
namespace {

class Job : public testing::TestWithParam<int> {
 protected:
  Job() { job.options.threads = GetParam(); }

  testing::AssertionResult is_refused(const std::vector<std::string>& parts) {
    return refuses([&] { run_flow_job(job, warnings.sink); }, parts);
  }

  PairFiles pair;
  FlowJob job{pair.path("a.png"),   pair.path("b.png"), pair.path("edges"),
              pair.path("matches"), pair.path("o.npy"), false,
              FlowOptions()};
  Warnings warnings;
};

TEST_P(Job, WritesWhatTheLibraryComputes) {
  const cv::Mat expected = estimate_flow(pair.frame1, pair.frame2, pair.edges, pair.matches);
  EXPECT_TRUE(same_bits(run_flow_job(job, warnings.sink).flow, expected));
  EXPECT_TRUE(pair.read("o.npy") == flo_file(96, 64, bytes_of(expected)));
  job.format_by_extension = true;
  run_flow_job(job, warnings.sink);
  EXPECT_TRUE(pair.read("o.npy") == npy_file("<f4", "64, 96, 2", bytes_of(expected)));
  EXPECT_EQ(warnings.text, "");
}

TEST_P(Job, ReportsTheEarliestFaultAloneAndKeepsTheOldOutput) {
  pair.write("o.npy", "old");
  pair.write("edges", bytes_of(pair.edges) + "a warning's worth");
  pair.write("matches", "1 2 3");
  EXPECT_TRUE(is_refused({job.matches, "line 1"}));
  pair.write("edges", "");
  EXPECT_TRUE(is_refused({job.edges, "24576"}));
  pair.write("b.png", encode_png(waves({9, 8})));
  EXPECT_TRUE(is_refused({job.frame1, job.frame2, "9 x 8", "96 x 64"}));
  pair.write("b.png", "");
  EXPECT_TRUE(is_refused({job.frame2, "empty"}));
  pair.write("a.png", "");
  EXPECT_TRUE(is_refused({job.frame1, "empty"}));
  job.output = pair.path("missing/out");
  EXPECT_TRUE(is_refused({job.output}));
  EXPECT_EQ(pair.read("o.npy"), "old");
  EXPECT_EQ(pair.names().size(), 5);
  EXPECT_EQ(warnings.text, "");
}

TEST_P(Job, NeverOverwritesAnInput) {
  job.output = pair.path("./matches");
  EXPECT_TRUE(is_refused({"also an input"}));
}

INSTANTIATE_TEST_SUITE_P(Threads, Job, testing::Values(1, 2, 4));

}  // namespace
}  // namespace geoflow::test
