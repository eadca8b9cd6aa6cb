#include "geoflow/pipeline/enlarge.h"

#include "geoflow/frame/shrink.h"
#include "geoflow/pipeline/confidence.h"
#include "geoflow/pipeline/tuning.h"
#include "tests/support/each_instruction_set.h"
#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(Enlarging);

TEST_P(Enlarging, EqualsItsPlainTwin) {
  for (const cv::Size size : {cv::Size(75, 37), {64, 20}}) {
    const cv::Mat3b image = noise(size, CV_8UC3, 100, 160);
    const PreparedFrame frame(image);
    const cv::Mat3b small = frame.shrunk(context).image();
    const cv::Mat2f flow = noise(half_of(size), CV_32FC2, 3, 3.4);
    const Motion plain = [&](int x, int y) {
      const cv::Point step(x % 2 * 2 - 1, y % 2 * 2 - 1);
      const auto motion = [&](int i, int j) {
        return 2 * clamped(flow, x / 2 + i * step.x, y / 2 + j * step.y);
      };
      const double apart = cv::norm(motion(0, 0) - motion(1, 1), cv::NORM_L1) +
                           cv::norm(motion(1, 0) - motion(0, 1), cv::NORM_L1);
      cv::Vec2d sum;
      double total = 0;
      for (const auto [i, j] : points({2, 2})) {
        const cv::Vec3d colour = clamped(small, x / 2 + i * step.x, y / 2 + j * step.y);
        const double unlike = cv::norm(colour - cv::Vec3d(image(y, x))) / tuning::kEnlargingColour;
        const double weight = (3 - 2 * i) * (3 - 2 * j) *
                              (apart > tuning::kBoundaryPx ? std::pow(1 + unlike * unlike, -2) : 1);
        sum += weight * cv::Vec2d(motion(i, j));
        total += weight;
      }
      return cv::Vec2f(sum / total);
    };
    EXPECT_LT(largest(errors(enlarge_flow(context, flow, frame), plain)), 1e-4);
  }
}

TEST(ConfidenceMap, IsBilinearBetweenTheCentresAndConstantBeyond) {
  Context context(2);
  const cv::Size size(75, 37), grid = cell_grid(size);
  Plane<float> cells(context.arena, grid.width, grid.height);
  for (const auto [x, y] : points(grid)) cells[y][x] = (cell_centre(x) + 2 * cell_centre(y)) / 200;
  const cv::Mat1f map = confidence_map(context, cells, 0, size);
  for (const auto [x, y] : points(size)) {
    ASSERT_NEAR(map(y, x),
                (std::clamp<float>(x, 1.5, 73.5) + 2 * std::clamp<float>(y, 1.5, 37.5)) / 200,
                1e-6);
  }
  const cv::Mat1f large = confidence_map(context, cells, 1, size * 2);
  const float odds = tuning::kHalvingOdds * map(36, 74) / (1 - map(36, 74));
  EXPECT_NEAR(large(73, 149), odds / (1 + odds), 0.02);
}

}  // namespace
}  // namespace geoflow
