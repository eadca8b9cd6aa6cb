#include "geoflow/fill/slopes.h"

#include <vector>

#include "geoflow/core/median.h"
#include "geoflow/fill/tuning.h"
#include "geoflow/filter/geodesic_filter.h"

namespace geoflow {
namespace {

/// The median steepness is taken from every so many rows and columns.
constexpr int kMedianSpacing = 3;

/// The filter's channels: the normal equations, with x and y the centroid's change and v the
/// value's.
enum Channel { kWeight, kXX, kXY, kYY, kXV, kYV, kChannels };

/// How the local means change from a pixel to the next one in its row and in its column.
struct Change {
  Change(const LocalMeans& means, int column, int row) {
    const int right = std::min(column + 1, means[0].width() - 1);
    const int below = std::min(row + 1, means[0].height() - 1);
    const auto change_of = [&](const Plane<float>& mean) {
      return cv::Point2f(mean[row][right] - mean[row][column],
                         mean[below][column] - mean[row][column]);
    };
    v = change_of(means[kValue]);
    x = change_of(means[kCentroidX]);
    y = change_of(means[kCentroidY]);
  }

  float movement() const { return x.dot(x) + y.dot(y); }
  /// The squared change of value a pixel of movement.
  float steepness() const { return v.dot(v) / (movement() + kLeastMovement); }

  cv::Point2f v;
  cv::Point2f x;
  cv::Point2f y;
};

float median_steepness(const LocalMeans& means) {
  std::vector<float> all;
  for (int y = 0; y < means[0].height(); y += kMedianSpacing) {
    for (int x = 0; x < means[0].width(); x += kMedianSpacing) {
      const Change change(means, x, y);
      if (change.movement() > kLeastMovement) all.push_back(change.steepness());
    }
  }
  return all.empty() ? 0 : median(std::move(all));
}

void write_equations(const Change& change, float jump_steepness, float* sample) {
  const float smoothness = jump_steepness / (jump_steepness + change.steepness());
  const float weight = smoothness * smoothness / (1 + change.movement() / 2);
  sample[kWeight] = 1;
  sample[kXX] = weight * change.x.dot(change.x);
  sample[kXY] = weight * change.x.dot(change.y);
  sample[kYY] = weight * change.y.dot(change.y);
  sample[kXV] = weight * change.x.dot(change.v);
  sample[kYV] = weight * change.y.dot(change.v);
}

cv::Point2f solve_for_slope(const float* sums) {
  const float xx = sums[kXX] + kRidge * sums[kWeight];
  const float yy = sums[kYY] + kRidge * sums[kWeight];
  const float xy = sums[kXY];
  return cv::Point2f(yy * sums[kXV] - xy * sums[kYV], xx * sums[kYV] - xy * sums[kXV]) /
         (xx * yy - xy * xy);
}

}  // namespace

Plane<float> follow_slopes(Context& context, const Affinities& affinities,
                           const LocalMeans& means) {
  constexpr int kStride = pixel_stride(kChannels);
  constexpr float kFlat = 1e-30F;  // Stands in for a median of 0.
  float jump_steepness = 0;
  context.pool.run(1, [&](int /*task*/) {  // In the pool, for its floating-point mode.
    jump_steepness = kJumpRatio * kJumpRatio * median_steepness(means) + kFlat;
  });
  const int width = means[0].width();
  auto values = Plane<float>::uninitialised(context.arena, width, means[0].height());
  geodesic_filter(
      context, affinities, {.channels = kChannels},
      [&](int y, float* samples) {
        for (int x = 0; x < width; ++x) {
          write_equations(Change(means, x, y), jump_steepness, samples + x * kStride);
        }
      },
      [&](int y, const float* sums) {
        for (int x = 0; x < width; ++x) {
          const cv::Point2f offset(x - means[kCentroidX][y][x], y - means[kCentroidY][y][x]);
          values[y][x] = means[kValue][y][x] + solve_for_slope(sums + x * kStride).dot(offset);
        }
      });
  return values;
}

}  // namespace geoflow
