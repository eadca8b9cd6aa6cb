// The steps of the plane median, on each instruction set.

#include "geoflow/fill/plane_median/plane_median.h"

#include <set>

#include "geoflow/fill/plane_median/planes.h"
#include "geoflow/fill/plane_median/survey.h"
#include "tests/support/each_instruction_set.h"
#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

GEOFLOW_ON_EACH_INSTRUCTION_SET(PlaneMedian);

const cv::Size kMap(45, 31);

/// The patches of a map of half its image's size.
struct Scene {
  Scene(Context& context, const cv::Mat1f& map)
      : patches(collect_patches(context, grid, SampleRows(map, {}), Merge::mean,
                                [](const KnownPixel& sample) { return sample.values[0]; })),
        neighbours(find_neighbours(context, patches)) {}

  double distance(int patch, cv::Point cell) const {
    return std::hypot(patches[Patches::kX][patch] - grid.across.centre(cell.x),
                      patches[Patches::kY][patch] - grid.down.centre(cell.y));
  }

  CellGrid grid{kMap, kMap * 2};
  Patches patches;
  Neighbours neighbours;
};

cv::Mat1f thinned(cv::Mat1f map, double share) {
  return map.setTo(NAN, noise(map.size(), CV_32FC1, 0, 1, 5) > share);
}

TEST_P(PlaneMedian, OwnersAreNearestAndNeighboursAreThoseThatTouch) {
  for (const double share : {0.02, 0.3, 0.95}) {
    const Scene scene(context, thinned(cv::Mat1f(kMap, 1), share));
    const Neighbours& found = scene.neighbours;
    std::vector<std::set<int>> touching(scene.patches.count);
    for (const cv::Point cell : points(kMap)) {
      const int owner = found.owner[cell.y][cell.x];
      double least = HUGE_VAL;
      for (int i = 0; i < scene.patches.count; ++i)
        least = std::min(least, scene.distance(i, cell));
      ASSERT_LE(scene.distance(owner, cell), 1.1 * least);
      for (const cv::Point shift : points({3, 3})) {
        const cv::Point other = cell + shift - cv::Point(1, 1);
        if (cv::Rect({}, kMap).contains(other))
          touching[owner].insert(found.owner[other.y][other.x]);
      }
    }
    for (int i = 0; i < scene.patches.count; ++i) {
      std::set<int> listed = {i};
      for (int k = 0; k < found.counts[0][i]; ++k) {
        ASSERT_TRUE(listed.insert(found.lists[k][i]).second);
      }
      ASSERT_EQ(listed, touching[i]) << share;
    }
  }
}

TEST_P(PlaneMedian, SlopesIgnoreAJumpAndAStraySampleIsDistrusted) {
  cv::Mat1f map(kMap);
  for (const auto [x, y] : points(kMap)) map(y, x) = 0.2F * x - 0.1F * y + (x > 20 ? 30.0F : 0);
  map(10, 10) = 30;
  Scene scene(context, map);
  fit_planes(context, scene.neighbours, kAreas, {1, 0}, 2.4F, scene.patches);
  const auto at = [&](int field, int x, int y) { return scene.patches[field][y * kMap.width + x]; };
  for (const int x : {3, 20, 21, 40}) {
    EXPECT_NEAR(at(Patches::kSlopeX, x, 20), 0.1, 0.02) << x;
    EXPECT_NEAR(at(Patches::kSlopeY, x, 20), -0.05, 0.02) << x;
  }
  EXPECT_NEAR(at(Patches::kLogTrust, 3, 20), 0, 0.05);
  EXPECT_LT(at(Patches::kLogTrust, 10, 10), -6);
}

TEST_P(PlaneMedian, TheSurveyTellsAlignedFromShiftedAndMeansFromPoints) {
  const auto survey = [&](int shift, float straddling) {
    cv::Mat1f map(kMap);
    cv::Mat1b image(kMap * 2);
    for (const auto [x, y] : points(kMap))
      map(y, x) = x % 10 == 4 ? straddling : x % 10 == 9 ? 1 - straddling : x % 10 > 4 ? 1 : 0;
    for (const auto [x, y] : points(image.size()))
      image(y, x) = (x / 2 + shift) % 10 > 4 ? 200 : 50;
    Scene scene(context, map);
    colour_patches(context, scene.grid, levelled_colours(context, image), 1, scene.patches);
    return std::pair(colour_agreement(scene.patches, scene.neighbours, {0.01F, 0}, 0),
                     jump_blur(scene.patches, 0.01F));
  };
  EXPECT_GT(survey(0, 0).first, kAlignedAgreement);
  EXPECT_LT(survey(2, 0).first, kLooseAgreement);
  EXPECT_LT(survey(0, 0).second, kPointBlur);
  EXPECT_GT(survey(0, 0.3F).second, kAreaBlur);
}

TEST_P(PlaneMedian, CellMeansAreMeansOverAreas) {
  const cv::Mat1f values = noise({30, 21}, CV_32FC1, 0, 1);
  const Plane<float> means =
      cell_means(context, CellGrid({20, 14}, values.size()), to_plane(context.arena, values));
  for (const auto [x, y] : points({20, 14})) {
    double sum = 0;
    for (const auto [dx, dy] : points({3, 3})) sum += values((3 * y + dy) / 2, (3 * x + dx) / 2);
    ASSERT_NEAR(means[y][x], sum / 9, 1e-5);
  }
}

TEST_P(PlaneMedian, TheWholeMethodAgreesWithPlainCpp) {
  Context plain(1, supported_instruction_sets().front());
  const cv::Mat guide = waves(kMap * 2);
  for (const int factor : {1, 2}) {
    cv::Mat1f map(kMap * factor);
    for (const auto [x, y] : points(map.size())) map(y, x) = x + y / 2 > 25 ? 5 : 9 + 0.1F * y;
    const SampleRows samples(thinned(map, factor == 1 ? 0.9 : 0.1), {});
    for (const FillOptions options : {FillOptions{.depth = true}, {.noise = 0.5F}}) {
      const auto run = [&](Context& on) {
        return fill_by_plane_median(on, guide, samples, map.size(), 1, options, nullptr);
      };
      EXPECT_LT(cv::norm(run(context), run(plain), cv::NORM_L1) / guide.total(), 2e-3);
    }
  }
}

}  // namespace
}  // namespace geoflow
