#include "geoflow/fill/plane_median/patches.h"

#include <cmath>

#include "geoflow/filter/weighted_mean.h"

namespace geoflow {
namespace {

/// A sample counts at least this much against the most confident one, so that no sum underflows.
constexpr float kLeastConfidence = 1e-9F;

/// Calls visit(sample, y, column) for the samples in one row of cells.
template <class Visit>
void visit_samples(const CellGrid& grid, const SampleRows& samples, int row, const Visit& visit) {
  const int shift = grid.is_small_map ? 0 : 1;
  for (int y = row << shift; y < std::min((row + 1) << shift, grid.down.pixels); ++y) {
    for (const KnownPixel& sample : samples.row(y)) visit(sample, y, sample.x >> shift);
  }
}

}  // namespace

Patches collect_patches(Context& context, const CellGrid& grid, const SampleRows& samples,
                        Merge merge, const std::function<float(const KnownPixel&)>& value_of) {
  const int width = grid.across.cells;
  const int height = grid.down.cells;
  Patches patches;
  patches.in_cell = Plane<int32_t>::uninitialised(context.arena, width, height);
  for (int row = 0; row < height; ++row) {
    int32_t* cells = patches.in_cell[row];
    std::fill_n(cells, round_up(width, kMaxLanes), Patches::kNone);
    visit_samples(grid, samples, row, [&](const KnownPixel& /*sample*/, int /*y*/, int column) {
      if (cells[column] == Patches::kNone) cells[column] = patches.count++;
    });
  }
  patches.fields = Plane<float>(context.arena, patches.count, Patches::kFields);

  context.pool.run_bands(height, [&](int begin, int end) {
    for (int row = begin; row < end; ++row) {
      visit_samples(grid, samples, row, [&](const KnownPixel& sample, int y, int column) {
        const int i = patches.in_cell[row][column];
        const float confidence =
            std::max(samples.weight_of(sample) / kFullWeight, kLeastConfidence);
        float& held = patches[Patches::kConfidence][i];
        if (merge == Merge::most_confident && confidence <= held) return;
        held = merge == Merge::mean ? held + confidence : confidence;
        const float share = confidence / held;
        const auto take = [&](Patches::Field field, float value) {
          patches[field][i] = (1 - share) * patches[field][i] + share * value;
        };
        take(Patches::kX, grid.is_small_map ? grid.across.centre(column) : sample.x);
        take(Patches::kY, grid.is_small_map ? grid.down.centre(row) : y);
        take(Patches::kValue, value_of(sample));
      });
    }
  });
  return patches;
}

void colour_patches(Context& context, const CellGrid& grid, const Colours& colours, float footprint,
                    Patches& patches) {
  for (int c = 0; c < 3; ++c) {
    float* colour = patches[Patches::kColour + c];
    if (!grid.is_small_map) {
      for (int i = 0; i < patches.count; ++i) {
        colour[i] = colours[c][cvRound(patches[Patches::kY][i])][cvRound(patches[Patches::kX][i])];
      }
      continue;
    }
    const Plane<float> means = cell_means(context, grid, colours[c], footprint);
    for (int y = 0; y < means.height(); ++y) {
      for (int x = 0; x < means.width(); ++x) {
        if (const int i = patches.in_cell[y][x]; i != Patches::kNone) colour[i] = means[y][x];
      }
    }
  }
}

}  // namespace geoflow
