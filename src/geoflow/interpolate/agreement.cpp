#include "geoflow/interpolate/agreement.h"

#include <cmath>
#include <vector>

#include "geoflow/core/simd.h"
#include "geoflow/interpolate/sample_index.h"
#include "geoflow/interpolate/tuning.h"
#define HWY_TARGET_INCLUDE "geoflow/interpolate/agreement.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/interpolate/cells-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

void agreement_row(const Samples& samples, int y, float* out) {
  for (int x = 0; x < samples.grid.width; x += kLanes) {
    const Floats u = load(samples.u[y] + x);
    const Floats v = load(samples.v[y] + x);
    const Floats tolerance =
        square(all(tuning::kNeighbourPx) +
               all(tuning::kNeighbourShare) * speed(samples.reference, x, y, u, v));
    Floats sum = all(0);
    for (const int row : {y - 2, y, y + 2}) {
      for (const int column : {x - 2, x, x + 2}) {
        if (row == y && column == x) continue;
        const Floats apart =
            square(load(samples.u[row] + column) - u) + square(load(samples.v[row] + column) - v);
        sum += load(samples.present[row] + column) *
               (tolerance / (tolerance + apart) - all(tuning::kLeastLikeness));
      }
    }
    store(sum * all(1.0F / 8), out + x);
  }
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {
namespace {

/// The tolerance grows with the distance, since the motion may have a slope.
float agreement_with(const Samples& samples, cv::Point cell, const std::vector<cv::Point>& others) {
  const auto motion = [&](cv::Point p) {
    return cv::Vec2f(samples.u[p.y][p.x], samples.v[p.y][p.x]);
  };
  float sum = 0;
  for (const cv::Point other : others) {
    const cv::Vec2f apart = motion(other) - motion(cell);
    const auto distance = static_cast<float>(kCellSize * cv::norm(other - cell));
    const float tolerance = tuning::kFarPx + tuning::kFarSlope * distance;
    sum += 1 / (1 + apart.dot(apart) / (tolerance * tolerance)) - tuning::kFarLikeness;
  }
  return tuning::kFarGain * sum / tuning::kFarNeighbours;
}

/// The cells of the samples that lie where there are few.
std::vector<cv::Point> sparse_samples(const Samples& samples, const Plane<float>& density) {
  std::vector<cv::Point> cells;
  for (int y = 0; y < samples.grid.height; ++y) {
    for (int x = 0; x < samples.grid.width; ++x) {
      if (density[y][x] < tuning::kSparse && samples.present[y][x] > 0) cells.emplace_back(x, y);
    }
  }
  return cells;
}

}  // namespace

Plane<float> neighbour_agreement(Context& context, const Samples& samples,
                                 const Plane<float>& density) {
  Plane<float> agreement = cell_plane(context, samples.grid);
  const auto row = GEOFLOW_DISPATCH(context.instruction_set, agreement_row);
  for_each_row(context, samples.grid.height, [&](int y) { row(samples, y, agreement[y]); });

  const std::vector<cv::Point> sparse = sparse_samples(samples, density);
  if (sparse.empty()) return agreement;
  const SampleIndex index(samples);
  context.pool.run_bands(static_cast<int>(sparse.size()), [&](int begin, int end) {
    std::vector<cv::Point> nearest;
    for (int i = begin; i < end; ++i) {
      const auto [x, y] = sparse[i];
      index.find_nearest(sparse[i], tuning::kFarNeighbours, nearest);
      agreement[y][x] = std::lerp(agreement_with(samples, sparse[i], nearest), agreement[y][x],
                                  density[y][x] / tuning::kSparse);
    }
  });
  return agreement;
}

}  // namespace geoflow
#endif
