#include "geoflow/interpolate/edge_steps.h"

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/edge_steps.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// `sums` is two rows, zero beyond the image.
void edge_row(const cv::Mat& edges, int y, Plane<float>& sums, EdgeSteps& steps) {
  const auto row = [&](int dy) {
    return edges.ptr<float>(std::clamp(kCellSize * y + dy, 0, edges.rows - 1));
  };
  const float* const rows[] = {row(-2), row(-1), row(0), row(1), row(2)};
  float* HWY_RESTRICT middle = sums[0];
  float* HWY_RESTRICT above = sums[1];
  for (int x = 0, columns = edges.cols; x < columns; ++x) {
    middle[x] = rows[3][x] + rows[4][x];
    above[x] = rows[0][x] + rows[1][x] + rows[2][x] + rows[3][x];
  }
  for (int x = 0; x < steps.left.width(); x += kLanes) {
    Floats a, b, c, d;
    hn::LoadInterleaved4(kFloats, middle + kCellSize * x - 2, a, b, c, d);
    store((a + b + c + d) * all(0.125F), steps.left[y] + x);
    hn::LoadInterleaved4(kFloats, above + kCellSize * x, a, b, c, d);
    store((b + c) * all(0.125F), steps.up[y] + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {

EdgeSteps edge_steps(Context& context, const cv::Mat& edges) {
  if (edges.empty()) return {};
  const cv::Size grid = cell_grid(edges.size());
  EdgeSteps steps{cell_plane(context, grid), cell_plane(context, grid)};
  context.pool.share_rows(grid.height, [&](const RowShare& share) {
    Plane<float> sums(context.arena, kCellSize * static_cast<int>(round_up(grid.width, kMaxLanes)),
                      2);
    for (const int y : share) {
      GEOFLOW_DISPATCH(context.instruction_set, edge_row)(edges, y, sums, steps);
    }
  });
  return steps;
}

}  // namespace geoflow
#endif
