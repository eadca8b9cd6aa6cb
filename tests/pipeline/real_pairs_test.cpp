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

TEST(RealPairs, HaveLessErrorThanWithEpicFlow) {
  const fs::path data = GEOFLOW_TEST_DATA;
  std::ifstream table(data / "reference.tsv");
  if (!table) GTEST_SKIP() << "there are no real pairs in " << data;
  double log_ratios[2] = {};
  int count = 0;
  std::string line;
  std::getline(table, line);
  // Every third row has each data set and both matchers, and is quick even under a sanitizer.
  for (int row = 0; std::getline(table, line); ++row) {
    if (row % 3 != 0) continue;
    std::string name, matcher, preset;
    double original[2] = {};
    std::istringstream(line) >> name >> matcher >> preset >> original[0] >> original[1];
    const fs::path pair = data / "flow" / name;
    const cv::Mat frame1 = read_image(pair / "frame1.png");
    const cv::Mat frame2 = read_image(pair / "frame2.png");
    const cv::Mat edges = read_edges(pair / "edges.bin", frame1);
    const cv::Mat truth =
        read_flow(pair / (fs::exists(pair / "truth.flo") ? "truth.flo" : "truth.png"));
    FlowOptions options;
    apply_preset(preset.substr(1), options);

    cv::Mat flows[2];
    flows[0] = interpolate(frame1, frame2, edges,
                           read_matches(pair / (matcher + ".txt"), frame1.size()), options);
    flows[1] = refine(frame1, frame2, edges, flows[0], options);
    for (int stage = 0; stage < 2; ++stage) {
      const double ratio = flow_error(flows[stage], truth).endpoint / original[stage];
      EXPECT_LT(ratio, 1.25) << name << " with " << matcher << ", stage " << stage;
      log_ratios[stage] += std::log(ratio);
    }
    ++count;
  }
  EXPECT_LT(std::exp(log_ratios[0] / count), 0.75);
  EXPECT_LT(std::exp(log_ratios[1] / count), 0.9);
}

}  // namespace
}  // namespace geoflow
