#include "geoflow/interpolate/samples.h"

#include <algorithm>

#include "geoflow/core/match.h"
#include "geoflow/interpolate/tuning.h"

namespace geoflow {
namespace {

/// Boyer and Moore's majority vote, over motions that are alike.
struct Majority {
  void add(const Match& match, float its_score) {
    if (its_score < 0 && count > 0) return;
    if (lead == 0) *this = {};
    const float off_u = match.u * count - u;
    const float off_v = match.v * count - v;
    const float tolerance = tuning::kSameMotionPx * count;
    if (off_u * off_u + off_v * off_v > tolerance * tolerance) {
      --lead;
      return;
    }
    *this = {x + match.x,       y + match.y, u + match.u, v + match.v,
             score + its_score, count + 1,   lead + 1};
  }

  float x, y, u, v, score, count;  ///< Sums over the leading motion's matches.
  int lead;
};

}  // namespace

Samples bin_matches(Context& context, Matches matches, Scores scores, cv::Size image,
                    const AffineMotion& reference) {
  const cv::Size grid = cell_grid(image);
  const auto plane = [&] { return cell_plane(context, grid); };
  Samples samples{grid, reference, plane(), plane(), plane(), plane(), plane(), plane()};
  auto cells = Plane<Majority>::uninitialised(context.arena, grid.width, grid.height);
  // Every band reads all matches, so more than a few bands would gain nothing.
  constexpr int kMostBands = 4;
  const int bands = std::min(context.pool.size(), kMostBands);
  const auto bin_band = [&](int band) {
    const int begin = grid.height * band / bands;
    const int end = grid.height * (band + 1) / bands;
    for (int y = begin; y < end; ++y) std::fill_n(cells[y], grid.width, Majority{});
    for (size_t i = 0; i < matches.size(); ++i) {
      Match match(matches[i], image);
      const int y = match.row() / kCellSize;
      if (y < begin || y >= end) continue;
      const int x = match.column() / kCellSize;
      const cv::Vec2f expected = reference.at(match.x, match.y);
      match.u -= expected[0];
      match.v -= expected[1];
      match.x -= cell_centre(x);
      match.y -= cell_centre(y);
      cells[y][x].add(match, i < scores.size() ? scores[i] : 0);
    }
    for (int y = begin; y < end; ++y) {
      for (int x = 0; x < grid.width; ++x) {
        const Majority& sums = cells[y][x];
        const float share = 1 / std::max(sums.count, 1.0F);
        samples.present[y][x] = std::min(sums.count, 1.0F);
        samples.score[y][x] = sums.score * share;
        samples.dx[y][x] = sums.x * share;
        samples.dy[y][x] = sums.y * share;
        samples.u[y][x] = sums.u * share;
        samples.v[y][x] = sums.v * share;
      }
    }
  };
  context.pool.run(bands, bin_band, kMostBands);
  return samples;
}

}  // namespace geoflow
