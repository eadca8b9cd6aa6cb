// Real pairs, against the original's errors on the same input.

#include <cmath>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "geoflow/io.h"
#include "geoflow/report/flow_error.h"
#include "tests/pipeline/fixture.h"

namespace geoflow {
namespace {

namespace fs = std::filesystem;

/// A row of the table of the original's errors.
struct Reference {
  fs::path folder;
  std::string matcher;
  FlowOptions options;
  double errors[2] = {};  ///< Before and after refinement.

  cv::Mat truth() const {
    return read_flow(folder / (fs::exists(folder / "truth.flo") ? "truth.flo" : "truth.png"));
  }
};

class RealPairs : public testing::Test {
 protected:
  void SetUp() override {
    const fs::path data = GEOFLOW_TEST_DATA;
    std::ifstream table(data / "reference.tsv");
    if (!table) GTEST_SKIP() << "there are no real pairs in " << data;
    std::string line, name, preset;
    std::getline(table, line);
    while (std::getline(table, line)) {
      Reference& row = rows.emplace_back();
      std::istringstream(line) >> name >> row.matcher >> preset >> row.errors[0] >> row.errors[1];
      row.folder = data / "flow" / name;
      apply_preset(preset.substr(1), row.options);
    }
  }

  std::vector<Reference> rows;
};

TEST_F(RealPairs, HaveLessErrorThanWithEpicFlow) {
  double log_ratios[2] = {};
  int count = 0;
  // Every third row has each data set and both matchers, and is quick even under a sanitizer.
  for (size_t i = 0; i < rows.size(); i += 3) {
    const auto& [pair, matcher, options, original] = rows[i];
    const auto [frame1, frame2] = read_frames(pair / "frame1.png", pair / "frame2.png");
    const cv::Mat edges = read_edges(pair / "edges.bin", frame1);
    const cv::Mat truth = rows[i].truth();

    cv::Mat flows[2];
    flows[0] = interpolate(frame1, frame2, edges,
                           read_matches(pair / (matcher + ".txt"), frame1.size()), options);
    flows[1] = refine(frame1, frame2, edges, flows[0], options);
    for (int stage = 0; stage < 2; ++stage) {
      const double ratio = flow_error(flows[stage], truth).endpoint / original[stage];
      EXPECT_LT(ratio, 1.25) << pair << " with " << matcher << ", stage " << stage;
      log_ratios[stage] += std::log(ratio);
    }
    ++count;
  }
  EXPECT_LT(std::exp(log_ratios[0] / count), 0.75);
  EXPECT_LT(std::exp(log_ratios[1] / count), 0.9);
}

TEST_F(RealPairs, FromTwoFramesHaveLessErrorThanWithDeepMatchingAndEpicFlow) {
  std::erase_if(rows, [](const Reference& row) { return row.matcher != "deepmatching"; });
  double log_ratios = 0;
  int count = 0;
  for (size_t i = 0; i < rows.size(); i += 2, ++count) {
    const Reference& row = rows[i];
    const auto [frame1, frame2] = read_frames(row.folder / "frame1.png", row.folder / "frame2.png");
    const FlowResult result = Estimator(row.options).pair(frame1, frame2);
    EXPECT_TRUE(result.related) << row.folder;
    const double ratio = flow_error(result.flow, row.truth()).endpoint / row.errors[1];
    EXPECT_LT(ratio, 1.3) << row.folder;
    log_ratios += std::log(ratio);
  }
  EXPECT_LT(std::exp(log_ratios / count), 0.85);
}

}  // namespace
}  // namespace geoflow
