#pragma once

#include "geoflow/filter/geodesic_filter.h"

namespace geoflow {

/// One of the two horizontal scans of a row. Per-pixel arrays are pixel_stride() apart.
struct HorizontalScan {
  float* quadrant;  ///< Per pixel: the previous row's quadrant sums; then this row's.
  float* running;   ///< Two pixels: the row sum and the quadrant sum so far.
  float* lead;      ///< One float a pixel: how much heavier the row branch is in channel 0.
  float* sums;      ///< Per pixel: this scan's share of the result.
};

/// One row of the filter, on its way down or up the image.
struct RowScan {
  int width;
  int stride;
  const float* left;      ///< Affinities to the left neighbour.
  const float* vertical;  ///< Affinities to the previous row.
  const float* samples;
  float* column;  ///< Per pixel: the column sums up to the previous row; then up to this one.
  HorizontalScan rightward;
  HorizontalScan leftward;
};

/// Advances the two quadrant recursions by one row, and writes to `out` their share of the
/// result, plus `own_weight` times the samples, plus `addend` unless that is null.
void scan_row(InstructionSet set, const FilterSpec& spec, const RowScan& scan, float own_weight,
              const float* addend, float* out);

}  // namespace geoflow
