#pragma once

/// The grid of 4 x 4 pixels on which matches are binned and models are fitted.

#include <opencv2/core/types.hpp>

#include "geoflow/core/context.h"

namespace geoflow {

constexpr int kCellSize = 4;

/// The centre of cell i, in pixels.
constexpr float cell_centre(int i) {
  return static_cast<float>(kCellSize * i) + (kCellSize - 1) / 2.0F;
}

inline cv::Size cell_grid(cv::Size image) {
  return {(image.width + kCellSize - 1) / kCellSize, (image.height + kCellSize - 1) / kCellSize};
}

/// Calls row(y) for every row of cells, in parallel.
template <class Function>
void for_each_row(Context& context, int rows, const Function& row) {
  context.pool.share_rows(rows, [&](const RowShare& share) {
    for (const int y : share) row(y);
  });
}

}  // namespace geoflow
