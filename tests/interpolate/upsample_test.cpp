#include "geoflow/interpolate/upsample.h"

#include "tests/interpolate/fixture.h"

namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(Upsampling);

TEST_P(Upsampling, EqualsItsPlainTwin) {
  const cv::Mat3b image = noise(kOddSize, CV_8UC3, 100, 160);
  const cv::Size grid = cell_grid(kOddSize);
  const Models models = random_models(context, grid, 5);
  const AffineMotion reference{7, -2, 0.1F, 0.2F, -0.3F, 0.4F};
  const cv::Mat flow =
      upsample(context, image, PreparedFrame(image).half(context), models, reference);
  const Motion plain = [&](float x, float y) {
    cv::Vec2d sum;
    double total = 0;
    for (const auto [i, j] : points({2, 2})) {
      const int column = cvFloor((x - 1.5) / 4) + i;
      const int row = cvFloor((y - 1.5) / 4) + j;
      const int cx = std::clamp(column, 0, grid.width - 1);
      const int cy = std::clamp(row, 0, grid.height - 1);
      const double unlike =
          cv::norm(cv::Vec3d(image(cvRound(y), cvRound(x))) - block_mean(image, cx, cy, 4)) /
          tuning::kUpsamplingColour;
      const double weight = (4 - std::abs(x - cell_centre(column))) *
                            (4 - std::abs(y - cell_centre(row))) / std::pow(1 + unlike * unlike, 2);
      sum += weight * model_at(models, cx, cy, x - cell_centre(cx), y - cell_centre(cy));
      total += weight;
    }
    return cv::Vec2f(sum / total) + reference.at(x, y);
  };
  EXPECT_LT(largest(errors(flow, plain)), 1e-4);
}

}  // namespace
}  // namespace geoflow
