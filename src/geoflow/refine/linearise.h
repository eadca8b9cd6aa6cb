#pragma once

#include <opencv2/core/types.hpp>

#include "geoflow/core/instruction_set.h"
#include "geoflow/refine/slopes.h"
#include "geoflow/refine/split_rows.h"

namespace geoflow {

/// The linear system for the update (du, dv) of one warp. At each pixel
///
///   (du, dv) = inverse * (rhs + sum over the four neighbours of link * their (du, dv))
namespace equations {
enum Field { kDu, kDv, kRight, kDown, kRhsU, kRhsV, kInverseUU, kInverseUV, kInverseVV, kFields };
}  // namespace equations

/// The weights of the energy's terms; see variational.h.
struct Energy {
  float smoothness;
  float gradient_constancy;
  float brightness_constancy;
};

/// Rows y - 2 to y + 2 of the warp, clamped into the image.
struct WarpedWindow {
  const SplitRows::Row& operator[](int dy) const { return rows[dy + 2]; }

  SplitRows::Row rows[5];
  const float* slopes[FlowSlopes::kFields];  ///< Of row y.
};

/// Writes the links of row y to its right and lower neighbours: the smoothness term's weights at
/// the present flow. Also sets the row's update to zero.
void link_row(InstructionSet set, const Plane<uint16_t>& stiffness, const WarpedWindow& window,
              float smoothness, int y, SplitRows::Row out);

/// Completes the equations of row y with the linearised data term. The row above must be linked.
void linearise_row(InstructionSet set, cv::Size size, const WarpedWindow& window,
                   const Energy& energy, int y, SplitRows::Row above, SplitRows::Row out);

}  // namespace geoflow
