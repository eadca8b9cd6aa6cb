#include "geoflow/interpolate/scatter.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "geoflow/core/median.h"

namespace geoflow {
namespace {

// A sample scatters if it lies off the line between its neighbours in the row: by more than
// rounding to two decimals, and by less than a wrong match or another object.
constexpr float kLeastPx = 0.02F;
constexpr float kMostPx = 2;
// Chance makes a few wrong matches look like scatter.
constexpr int kFewestScattered = 10;
constexpr float kLeastScatteredShare = 0.02F;

/// It takes every so-manyth row, then the rows after those, until it has seen enough.
constexpr int kRowStep = 15;
constexpr int kEnoughSamples = 1000;

struct Counts {
  int samples = 0;
  std::vector<float> scattered;  ///< How far each such sample is off.
};

void count_row(const Samples& samples, int y, Counts& counts) {
  cv::Vec3f last[3];  // Position, u and v.
  for (int x = 0, seen = 0; x < samples.grid.width; ++x) {
    if (samples.present[y][x] == 0) continue;
    ++counts.samples;
    std::shift_left(last, last + 3, 1);
    last[2] = {cell_centre(x) + samples.dx[y][x], samples.u[y][x], samples.v[y][x]};
    if (++seen < 3) continue;
    const cv::Vec3f span = last[2] - last[0];
    const cv::Vec3f part = last[1] - last[0];
    const cv::Vec3f off = part - span * (part[0] / span[0]);
    const float distance = std::max(std::abs(off[1]), std::abs(off[2]));
    if (distance >= kLeastPx && distance <= kMostPx) counts.scattered.push_back(distance);
  }
}

}  // namespace

float scatter_of(const Samples& samples) {
  Counts counts;
  for (int first = 0; first < kRowStep && counts.samples < kEnoughSamples; ++first) {
    for (int y = first; y < samples.grid.height; y += kRowStep) count_row(samples, y, counts);
  }
  const auto scattered = static_cast<float>(counts.scattered.size());
  if (scattered < kFewestScattered || scattered < kLeastScatteredShare * counts.samples) return 0;
  return median(std::move(counts.scattered));
}

}  // namespace geoflow
