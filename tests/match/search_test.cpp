#include "geoflow/match/search.h"

#include "geoflow/frame/prepared_frame.h"
#include "geoflow/match/matcher.h"
#include "tests/support/each_instruction_set.h"
#include "tests/support/texture.h"

namespace geoflow {
namespace {

int plain_distance(const Descriptors& from, cv::Point start, const Descriptors& to,
                   cv::Point target) {
  int sum = 0;
  for (const cv::Point tap : points({kTaps, kTaps})) {
    const auto bytes = [&](const Descriptors& descriptors, cv::Point p) {
      return reinterpret_cast<const uint8_t*>(
          descriptors.values[0] + descriptors.offset(p.x, p.y + tap.y * descriptors.tap_step()) +
          tap.x);
    };
    for (int d = 0; d < kDirections; ++d) {
      sum += std::abs(bytes(from, start)[d] - bytes(to, target)[d]);
    }
  }
  return sum;
}

GEOFLOW_ON_EACH_INSTRUCTION_SET(Searching);

TEST_P(Searching, TheTopLevelFindsWhatAPlainSearchFinds) {
  for (const int shift : {0, 1}) {
    const auto descriptors_of = [&](cv::Size size, int seed) {
      const cv::Mat image = noise(size, CV_8U, 0, 256, seed);
      return describe(context, luminance_of(context, image), shift);
    };
    const Descriptors both[] = {descriptors_of({37, 5}, 1), descriptors_of({11, 14}, 2)};
    const Both<Seeds> seeds = search(context, {both, both + 1}, nullptr, {.max_motion = 100});
    for (const int direction : {0, 1}) {
      const Seeds& own = seeds[direction];
      for (const auto [i, j] : points(own.grid)) {
        const cv::Point start(own.column(i), own.row(j));
        const auto distance = [&](cv::Point target) {
          return plain_distance(both[direction], start, both[1 - direction], target);
        };
        int least = INT_MAX;
        for (const cv::Point p : points(both[1 - direction].size))
          least = std::min(least, distance(p));
        ASSERT_EQ(own.distance[j][i], least);
        ASSERT_EQ(distance(start + cv::Point(own.u[j][i], own.v[j][i])), least);
      }
    }
  }
}

TEST_P(Searching, FindsAStillPartThatTheParentsMissedByTryingZero) {
  const cv::Size size(80, 60);
  const Descriptors still = describe(context, luminance_of(context, noise(size, CV_8U, 0, 256)), 1);
  Both<Seeds> parents = {Seeds(context.arena, size / 2, 2), Seeds(context.arena, size / 2, 2)};
  for (Seeds& seeds : parents) {
    for (int j = 0; j < seeds.grid.height; ++j) {
      std::fill_n(seeds.u[j], seeds.grid.width, 12);
      std::fill_n(seeds.v[j], seeds.grid.width, -9);
      seeds.u.extend_row(j);
      seeds.v.extend_row(j);
    }
  }
  for (const bool tries_zero : {false, true}) {
    const Both<Seeds> seeds =
        search(context, {&still, &still}, &parents, {.max_motion = 100, .tries_zero = tries_zero});
    const auto found = std::ranges::count_if(
        points(seeds[0].grid), [&](cv::Point p) { return seeds[0].distance[p.y][p.x] == 0; });
    EXPECT_EQ(found == seeds[0].grid.area(), tries_zero);
  }
}

TEST_P(Searching, MatchesBothWaysToAFractionOfAPixelWithAnyThreads) {
  const cv::Size size(203, 141);
  const cv::Vec2f shift(31.4F, -12.7F);
  const cv::Mat frames[] = {textured(size, translation(shift[0], shift[1])), textured(size)};
  const auto match_with = [&](Context& threads) {
    const PreparedFrame first(frames[0]), second(frames[1]);
    const PyramidSearch matcher(
        threads, {&first.described(threads, size, false), &second.described(threads, size, false)},
        0);
    return Both<MatchResult>{matcher.matches(threads, 0), matcher.matches(threads, 1)};
  };
  Context alone(1, GetParam());
  const Both<MatchResult> found = match_with(context), expected = match_with(alone);
  for (const int direction : {0, 1}) {
    EXPECT_EQ(found[direction].matches, expected[direction].matches);
    EXPECT_EQ(found[direction].scores, expected[direction].scores);
    const auto right = std::ranges::count_if(found[direction].matches, [&](const cv::Vec4f& m) {
      return cv::norm(cv::Vec2f(m[2] - m[0], m[3] - m[1]) - (direction == 0 ? shift : -shift)) <
             0.5;
    });
    EXPECT_GT(right, 0.65 * size.area() / 16);
    EXPECT_GT(right, 0.9 * static_cast<double>(found[direction].matches.size()));
  }
}

}  // namespace
}  // namespace geoflow
