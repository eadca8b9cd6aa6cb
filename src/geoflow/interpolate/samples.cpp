#include "geoflow/interpolate/samples.h"

#include <algorithm>
#include <vector>

#include "geoflow/core/match.h"
#include "geoflow/core/median.h"
#include "geoflow/interpolate/tuning.h"

namespace geoflow {
namespace {

/// Boyer and Moore's majority vote, over motions that are alike.
struct Vote {
  void add(const Match& match) {
    if (lead == 0) *this = {};
    const float off_u = match.u * count - u;
    const float off_v = match.v * count - v;
    const float tolerance = tuning::kSameMotionPx * count;
    if (off_u * off_u + off_v * off_v > tolerance * tolerance) {
      --lead;
      return;
    }
    *this = {x + match.x, y + match.y, u + match.u, v + match.v, count + 1, lead + 1};
  }

  float x, y, u, v, count;  ///< Sums over the leading motion's matches.
  int lead;
};

}  // namespace

Samples bin_matches(Context& context, Matches matches, cv::Size image,
                    const AffineMotion& reference) {
  const cv::Size grid = cell_grid(image);
  const auto plane = [&] { return cell_plane(context, grid); };
  Samples samples{grid, reference, plane(), plane(), plane(), plane(), plane()};
  auto votes = Plane<Vote>::uninitialised(context.arena, grid.width, grid.height);
  // Every band reads all matches, so more than a few bands would gain nothing.
  const int bands = std::min(context.pool.size(), 4);
  context.pool.run(bands, [&](int band) {
    const int begin = grid.height * band / bands;
    const int end = grid.height * (band + 1) / bands;
    for (int y = begin; y < end; ++y) std::fill_n(votes[y], grid.width, Vote{});
    for (const cv::Vec4f& ends : matches) {
      Match match(ends, image);
      const int y = match.row() / kCellSize;
      if (y < begin || y >= end) continue;
      const int x = match.column() / kCellSize;
      const cv::Vec2f expected = reference.at(match.x, match.y);
      match.u -= expected[0];
      match.v -= expected[1];
      match.x -= cell_centre(x);
      match.y -= cell_centre(y);
      votes[y][x].add(match);
    }
    for (int y = begin; y < end; ++y) {
      for (int x = 0; x < grid.width; ++x) {
        const Vote& vote = votes[y][x];
        const float share = 1 / std::max(vote.count, 1.0F);
        samples.present[y][x] = std::min(vote.count, 1.0F);
        samples.dx[y][x] = vote.x * share;
        samples.dy[y][x] = vote.y * share;
        samples.u[y][x] = vote.u * share;
        samples.v[y][x] = vote.v * share;
      }
    }
  });
  return samples;
}

}  // namespace geoflow
