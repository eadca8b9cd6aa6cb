#include "geoflow/fill/plane_median/survey.h"

#include <cmath>
#include <numeric>

#include "geoflow/core/median.h"
#include "geoflow/fill/plane_median/tuning.h"

namespace geoflow {
namespace {

/// About so many patches are asked.
constexpr int kAsked = 1000;

/// Calls ask(patch) for a spread of patches.
template <class Ask>
void ask_some(const Patches& patches, const Ask& ask) {
  constexpr uint32_t kScatter = 2654435761U;  // An even stride could stay in one column.
  const int stride = patches.count / kAsked + 1;
  for (int i = 0; i + stride <= patches.count; i += stride) {
    ask(i + static_cast<int>((static_cast<uint32_t>(i) * kScatter >> 8) % stride));
  }
}

/// For some patches, the mean of measure(patch, neighbour).
template <class Measure>
std::vector<float> means_around(const Patches& patches, const Neighbours& neighbours,
                                const Measure& measure) {
  std::vector<float> means;
  ask_some(patches, [&](int i) {
    const int count = neighbours.counts[0][i];
    float sum = 0;
    for (int k = 0; k < count; ++k) sum += measure(i, neighbours.lists[k][i]);
    if (count > 0) means.push_back(sum / count);
  });
  return means;
}

/// The squared difference between two patches in `count` fields from `first` on.
float squared_difference(const Patches& patches, int i, int j, int first, int count) {
  float sum = 0;
  for (int field = first; field < first + count; ++field) {
    const float difference = patches[field][i] - patches[field][j];
    sum += difference * difference;
  }
  return sum;
}

}  // namespace

float typical_spacing(const Patches& patches, const Neighbours& neighbours, float lone) {
  std::vector<float> distances = means_around(patches, neighbours, [&](int i, int j) {
    return std::sqrt(squared_difference(patches, i, j, Patches::kX, 2));
  });
  return distances.empty() ? lone : median(std::move(distances));
}

float typical_step(const Patches& patches, const Neighbours& neighbours) {
  constexpr float kLeastStep = 1e-6F;
  const float* values = patches[Patches::kValue];
  std::vector<float> steps = means_around(
      patches, neighbours, [&](int i, int j) { return std::abs(values[i] - values[j]); });
  if (steps.empty()) return kLeastStep;
  const float mean = std::accumulate(steps.begin(), steps.end(), 0.0F) / steps.size();
  return std::max(median(std::move(steps)) + kMeanShare * mean, kLeastStep);
}

float colour_agreement(const Patches& patches, const Neighbours& neighbours, StepSize step,
                       float prior) {
  struct Link {
    float distance;
    float colour;
    float steps;
  };
  double sum = prior * kPriorPairs;
  double pairs = kPriorPairs;
  const float* values = patches[Patches::kValue];
  std::vector<Link> links;
  ask_some(patches, [&](int i) {
    links.clear();
    for (int k = 0; k < neighbours.counts[0][i]; ++k) {
      const int j = neighbours.lists[k][i];
      links.push_back({squared_difference(patches, i, j, Patches::kX, 2),
                       squared_difference(patches, i, j, Patches::kColour, 3),
                       std::abs(values[j] - values[i]) / step.at(values[i])});
    }
    for (const Link& beyond : links) {
      if (beyond.steps <= kJumpSteps) continue;
      for (const Link& within : links) {
        const auto [nearer, further] = std::minmax(beyond.distance, within.distance);
        if (within.steps * kJumpSteps >= beyond.steps || further >= kEquallyDistant * nearer)
          continue;
        sum += (beyond.colour - within.colour) / (beyond.colour + within.colour + kColourNoise);
        ++pairs;
      }
    }
  });
  return static_cast<float>(sum / pairs);
}

float jump_blur(const Patches& patches, float step) {
  constexpr int kAskedLines = 40;
  const Plane<int32_t>& cells = patches.in_cell;
  const float* values = patches[Patches::kValue];
  std::vector<float> spills;
  const auto ask_line = [&](const int32_t* cell, ptrdiff_t stride, int length) {
    for (; length >= 4; --length, cell += stride) {
      const std::array four = {cell[0], cell[stride], cell[2 * stride], cell[3 * stride]};
      if (std::ranges::min(four) == Patches::kNone) continue;
      const float jump = std::abs(values[four[2]] - values[four[1]]);
      if (jump <= 2 * kJumpSteps * step) continue;
      const float before = values[four[1]] - values[four[0]];
      const float after = values[four[3]] - values[four[2]];
      if (jump >= std::max(std::abs(before), std::abs(after))) {
        spills.push_back(std::abs(after - before) / jump);
      }
    }
  };
  for (int y = 0; y < cells.height(); y += cells.height() / kAskedLines + 1) {
    ask_line(cells[y], 1, cells.width());
  }
  for (int x = 0; x < cells.width(); x += cells.width() / kAskedLines + 1) {
    ask_line(cells[0] + x, cells.stride(), cells.height());
  }
  return spills.empty() ? 0 : median(std::move(spills));
}

}  // namespace geoflow
