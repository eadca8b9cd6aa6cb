#pragma once

#include "geoflow/core/plane.h"
#include "geoflow/frame/cell_grid.h"
#include "geoflow/options.h"

namespace geoflow {

/// How many cells, in king's moves, each cell lies from the nearest one with a match.
class Gaps {
 public:
  /// Greater distances count as this.
  static constexpr int kFarthest = 4;

  Gaps(Arena& arena, cv::Size frame, Matches matches);

  /// At a point in the frame.
  int at(cv::Point2f p) const {
    return distances_[std::min(static_cast<int>(p.y) / kCellSize, distances_.height() - 1)]
                     [std::min(static_cast<int>(p.x) / kCellSize, distances_.width() - 1)];
  }

  /// The share of the cells at this distance or more.
  float share_from(int distance) const;

 private:
  Plane<uint8_t> distances_;
};

}  // namespace geoflow
