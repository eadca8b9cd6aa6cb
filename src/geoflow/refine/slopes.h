#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/core/context.h"
#include "geoflow/refine/split_rows.h"

namespace geoflow {

/// The slopes that a flow has over larger areas, its jumps aside. Smoothness is measured against
/// them, so that a rotation or a slanted road is as smooth as a translation.
class FlowSlopes {
 public:
  /// The last four are the inverse of the stretch: how x and y in frame 1 change with U and V,
  /// which are x and y in frame 2.
  enum Field { kUx, kVx, kUy, kVy, kXu, kYu, kXv, kYv, kFields };
  /// Pixels on a side of the blocks within which the slopes are the same.
  static constexpr int kBlock = 16;

  FlowSlopes(Context& context, const cv::Mat& flow);

  /// A field along row y, for every second pixel as in SplitRows.
  const float* row(Field field, int y) const { return rows_[y / kBlock * kFields + field]; }

 private:
  Plane<float> rows_;
};

}  // namespace geoflow
