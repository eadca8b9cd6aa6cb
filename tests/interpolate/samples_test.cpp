#include "geoflow/interpolate/rough_fit.h"
#include "geoflow/interpolate/scales.h"
#include "tests/interpolate/fixture.h"

namespace geoflow {
namespace {

TEST(BinMatches, AveragesTheMajorityOfACell) {
  Context context(2);
  const std::vector<cv::Vec4f> matches = {
      {5, 1, 55, 1}, {4, 0, 6, 0}, {4, 0, 5, 2}, {7, 3, 7, 90}, {6, 2, 9, 2}};
  const Samples samples = bin_matches(context, matches, {}, kOddSize, {1, 2});
  EXPECT_EQ(cv::sum(view(samples.present))[0], 1);
  EXPECT_EQ(cv::Vec2f(samples.u[0][1] + 1, samples.v[0][1] + 2), cv::Vec2f(3, 0));
  EXPECT_EQ(cell_centre(1) + samples.dx[0][1], 6);
}

TEST(BinMatches, TakesAMatchOfQuarterSizeOnlyWhereThereIsNoOther) {
  Context context(1);
  const std::vector<cv::Vec4f> matches = {{1, 1, 2, 1}, {2, 2, 4, 2}, {9, 1, 12, 1}};
  const Samples samples =
      bin_matches(context, matches, std::array{0.5F, -0.25F, -0.75F}, kOddSize, {});
  EXPECT_EQ(cv::Vec2f(samples.u[0][0], samples.score[0][0]), cv::Vec2f(1, 0.5));
  EXPECT_EQ(cv::Vec2f(samples.u[0][2], samples.score[0][2]), cv::Vec2f(3, -0.75));
}

TEST(RoughFit, PassesOverOutliersAtAnyDensity) {
  Context context(2);
  const cv::Size size(400, 300);
  const Motion bent = [](float x, float y) { return cv::Vec2f(x * x / 20000, 0.03F * y); };
  for (const int step : {4, 30}) {
    auto matches = grid_matches(size, step, bent);
    for (size_t i = 0; i < matches.size(); i += 7) matches[i][2] += 60.0F + 37 * i % 200;
    EXPECT_LT(cv::norm(RoughFit(context, size, matches, 30).at(200, 150) - bent(200, 150)), 0.3)
        << step;
  }
}

TEST(Scales, KeepAnAffineMotionOnTheWayDownAndUp) {
  Context context(2);
  const Motion motion = [](float x, float y) {
    return cv::Vec2f(3 + 0.1F * x - 0.2F * y, 0.05F * x);
  };
  const PreparedFrame frame(waves(kOddSize));
  Evidence fine =
      gather_evidence(context, {frame, nullptr, {}, grid_matches(kOddSize, 5, motion)}, true);
  fine.samples = bin_matches(context, grid_matches(kOddSize, 5, motion), {}, kOddSize,
                             {1, 2, 0.3F, 0, 0, -0.1F});
  const Evidence coarse = coarsen(context, fine, fine.frame1, nullptr);
  const Samples& samples = coarse.samples;
  Models models(context, samples.grid);
  for (const auto [x, y] : points(samples.grid - cv::Size(1, 1))) {
    const cv::Vec2f place(cell_centre(x) + samples.dx[y][x], cell_centre(y) + samples.dy[y][x]);
    const cv::Vec2f whole =
        samples.reference.at(place[0], place[1]) + cv::Vec2f(samples.u[y][x], samples.v[y][x]);
    ASSERT_LT(cv::norm(2 * whole - motion(2 * place[0] + 0.5F, 2 * place[1] + 0.5F)), 1e-4);
    models.u[y][x] = 0.1F * cell_centre(x) + 0.3F * cell_centre(y);
    models.ux[y][x] = 0.1F;
    models.uy[y][x] = 0.3F;
  }
  const Models inherited = inherit_models(context, models, fine.samples.grid);
  for (const auto [x, y] : points({18, 8})) {
    ASSERT_NEAR(inherited.u[y][x], 0.1 * (cell_centre(x) - 0.5) + 0.3 * (cell_centre(y) - 0.5),
                1e-4);
  }
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(NeighbourAgreement);

TEST_P(NeighbourAgreement, EqualsItsPlainTwin) {
  const Samples samples =
      bin_matches(context, scattered_matches(kOddSize, translation(0, 0), 6), {}, kOddSize, {});
  std::vector<cv::Point> curve = points(samples.grid);
  std::erase_if(curve, [&](cv::Point p) { return samples.present[p.y][p.x] == 0; });
  std::ranges::sort(curve, {}, [](cv::Point p) {
    int index = 0;
    for (int bit = 0; bit < 8; ++bit)
      index |= ((p.x >> bit & 1) | (p.y >> bit & 1) << 1) << 2 * bit;
    return index;
  });
  const auto motion = [&](cv::Point p) {
    return cv::Vec2d(samples.u[p.y][p.x], samples.v[p.y][p.x]);
  };
  const auto plain = [&](int i, std::initializer_list<int> steps) {
    double sum = 0, count = 0;
    for (const int step : steps) {
      for (const int k : {i - step, i + step}) {
        if (k < 0 || k >= std::ssize(curve)) continue;
        const double tolerance =
            std::hypot(tuning::kAlikePx, tuning::kAlikeSlope * 4 * cv::norm(curve[k] - curve[i]));
        sum += 1 / (1 + std::pow(cv::norm(motion(curve[k]) - motion(curve[i])) / tolerance, 2));
        ++count;
      }
    }
    return sum / count;
  };
  const Agreement agreement = neighbour_agreement(context, samples);
  for (int i = 0; i < std::ssize(curve); ++i) {
    const auto [x, y] = curve[i];
    ASSERT_NEAR(agreement.near[y][x], plain(i, {1, 2, 3, 5}), 1e-3);
    ASSERT_NEAR(agreement.far[y][x], plain(i, {9, 17, 30, 48}), 1e-3);
  }
}

}  // namespace
}  // namespace geoflow
