#pragma once

#include <vector>

#include "geoflow/interpolate/cells.h"

namespace geoflow {

/// Finds the samples around a cell where they are sparse.
class SampleIndex {
 public:
  explicit SampleIndex(const Samples& samples);

  /// Sets `cells` to those of the `count` nearest other samples, or of all if there are fewer.
  void find_nearest(cv::Point cell, size_t count, std::vector<cv::Point>& cells) const;

 private:
  static constexpr int kBlock = 8;

  cv::Size blocks_;
  std::vector<cv::Point> cells_;  ///< Block by block.
  std::vector<int> starts_;       ///< Where each block begins in `cells_`, and where the last ends.
};

}  // namespace geoflow
