#pragma once

#include "geoflow/filter/geodesic_filter.h"

namespace geoflow {

/// One of the two horizontal scans of a row. Per-pixel arrays are pixel_stride() apart.
struct HorizontalScan {
  float* quadrant;  ///< Per pixel: the previous row's quadrant sums; then this row's.
  float* running;   ///< Two pixels: the row sum and the quadrant sum so far.
  float* lead;      ///< One float a pixel: how much heavier the row branch is in channel 0.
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
  const float* base;  ///< Per pixel: what the result starts from, times `base_weight`.
  float base_weight;
  float* out;
};

/// Advances the two quadrant recursions by one row, and writes the base plus their share of the
/// result to `out`.
void scan_row(InstructionSet set, const FilterSpec& spec, const RowScan& scan);

}  // namespace geoflow
