#pragma once

#include <opencv2/core/types.hpp>
#include <vector>

#include "geoflow/core/context.h"
#include "geoflow/core/plane.h"

namespace geoflow {

/// One side of an image, cut into equal cells. Positions are in pixels, 0 being the first's centre.
struct CellAxis {
  float centre(int cell) const { return static_cast<float>((cell + 0.5) * pitch - 0.5); }
  /// The cell that holds a pixel's centre, or the last one.
  int cell_at(int pixel) const {
    return std::min(static_cast<int>((pixel + 0.5) / pitch), cells - 1);
  }

  int pixels;
  int cells;
  double pitch;  ///< Pixels a cell, at least 1.
};

/// The cells of an image, each of which holds at most one patch. They are the pixels of a small
/// map, or squares of 2 x 2 pixels, which bounds the work however dense the samples are.
struct CellGrid {
  CellGrid(cv::Size map, cv::Size image);

  bool is_small_map;
  CellAxis across;
  CellAxis down;
};

/// The mean of an image-sized plane in a box around each cell's centre. The box's sides are
/// `footprint` cells, and at least a pixel. Rows come back extended.
Plane<float> cell_means(Context& context, const CellGrid& grid, const Plane<float>& plane,
                        float footprint = 1);

/// Linear interpolation between the centres of an axis' cells.
struct CellBlend {
  int cell;
  int next;
  float share;  ///< Of `next`.
};

/// One for each pixel.
std::vector<CellBlend> cell_blends(const CellAxis& axis);

}  // namespace geoflow
