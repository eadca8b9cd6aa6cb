#include "geoflow/match/components.h"

#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "tests/support/synthetic.h"

namespace geoflow {
namespace {

TEST(Components, HaveTheTotalsThatPlainRelabellingGives) {
  const cv::Size grid(37, 23);
  const std::pair<int, cv::Point> steps[] = {
      {Components::kLeft, {-1, 0}}, {Components::kUp, {0, -1}}, {Components::kUpRight, {1, -1}}};
  cv::RNG random(1);
  for (const double linked : {0.2, 0.4, 0.6, 0.95}) {
    cv::Mat1f scores(grid);
    for (float& score : scores) score = static_cast<float>(random.uniform(0, 8));
    cv::Mat1i labels(grid);
    std::iota(labels.begin(), labels.end(), 0);
    Arena arena;
    Components components(arena, grid);
    for (const cv::Point p : points(grid)) {
      for (const auto& [bit, step] : steps) {
        const cv::Point q = p + step;
        if (!cv::Rect({}, grid).contains(q) || scores(p) * scores(q) == 0) continue;
        if (random.uniform(0.0, 1.0) > linked) continue;
        components.links(p.y)[p.x] |= bit;
        std::replace(labels.begin(), labels.end(), int{labels(p)}, int{labels(q)});
      }
    }
    for (int y = 0; y < grid.height; ++y) components.add_row(y, scores[y]);
    components.sum_up();
    std::map<int, float> totals;
    for (const cv::Point p : points(grid)) totals[labels(p)] += scores(p);
    for (const cv::Point p : points(grid)) {
      if (scores(p) == 0) continue;
      ASSERT_EQ(components.totals()[components.runs(p.y)[p.x]], totals[labels(p)]) << p;
    }
  }
}

}  // namespace
}  // namespace geoflow
