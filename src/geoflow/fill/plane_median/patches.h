#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "geoflow/fill/colours.h"
#include "geoflow/fill/plane_median/cell_grid.h"
#include "geoflow/fill/sample_rows.h"

namespace geoflow {

/// The samples as small pieces of surface, at most one a cell, in the order of their cells.
struct Patches {
  enum Field {
    kX,
    kY,
    kValue,
    kConfidence,  ///< Against the most confident sample's; the sum of those that were merged.
    kColour,      ///< And the next two.
    kSlopeX = kColour + 3,
    kSlopeY,
    kLogTrust,  ///< The binary logarithm of the weight of its candidates.
    kFields
  };
  static constexpr int32_t kNone = -1;

  float* operator[](int field) { return fields[field]; }
  const float* operator[](int field) const { return fields[field]; }

  int count = 0;
  Plane<float> fields;     ///< A row for each field, and a column for each patch.
  Plane<int32_t> in_cell;  ///< Each cell's patch, or kNone.
};

/// What becomes of several samples in one cell.
enum class Merge { most_confident, mean };

/// Gives the patches their position, value_of(sample) and confidence. The other fields are 0.
Patches collect_patches(Context& context, const CellGrid& grid, const SampleRows& samples,
                        Merge merge, const std::function<float(const KnownPixel&)>& value_of);

/// Gives each patch the colour at its position or, in a small map, the mean over `footprint` cells.
void colour_patches(Context& context, const CellGrid& grid, const Colours& colours, float footprint,
                    Patches& patches);

/// The change that counts as small at a value v: absolute + relative * v. Above 0.
struct StepSize {
  float at(float value) const { return absolute + relative * value; }
  StepSize times(float factor) const { return {absolute * factor, relative * factor}; }

  float absolute;
  float relative;
};

}  // namespace geoflow
