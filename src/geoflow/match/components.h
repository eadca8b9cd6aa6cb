#pragma once

#include <opencv2/core/types.hpp>

#include "geoflow/core/plane.h"

namespace geoflow {

/// The connected components of a grid, and the sum of each one's scores, by union-find over runs:
/// stretches of a row whose cells are linked. Its loops hardly branch, since the links are noise
/// wherever nothing matches.
class Components {
 public:
  /// The neighbours that a cell is linked to.
  enum Link { kLeft = 1, kUp = 2, kUpRight = 4 };

  Components(Arena& arena, cv::Size grid);

  /// The caller sets these bits before it adds the row.
  int32_t* links(int y) { return links_[y]; }
  /// Rows come in order. A cell with a score of 0 must have no links, and gets any run.
  void add_row(int y, const float* scores);
  void sum_up();

  /// Each cell's run. The padding is valid too.
  const int32_t* runs(int y) const { return runs_[y]; }
  /// For each run, the total of its whole component, once summed up.
  const float* totals() const { return totals_[0]; }

 private:
  int root_of(int run);
  void join(int newer, int older);

  Plane<int32_t> links_, runs_, parents_, joints_;
  Plane<float> totals_;
  int last_run_ = 0;
};

}  // namespace geoflow
