#pragma once

#include <opencv2/core/types.hpp>

#include "geoflow/core/instruction_set.h"
#include "geoflow/refine/equations.h"
#include "geoflow/refine/slopes.h"

namespace geoflow {

/// The smoothness term's weights at the present flow, from a pixel to two of its neighbours.
namespace links {
enum Field { kRight, kDown, kFields };
}  // namespace links

/// The weights of the energy's terms; see variational.h.
struct Energy {
  float smoothness;
  float gradient_constancy;
  float brightness_constancy;
  float flat;  ///< Added to a squared image derivative before dividing by it.
};

/// Rows y - 2 to y + 2 of the warp, clamped into the image.
struct WarpedWindow {
  const FloatRow& operator[](int dy) const { return rows[dy + 2]; }

  FloatRow rows[5];
  const float* slopes[FlowSlopes::kFields];  ///< Of row y.
  const float* trust;                        ///< Of row y's data terms, laid out as the slopes.
};

/// Writes the links of row y.
void link_row(InstructionSet set, const Plane<uint16_t>& stiffness, const WarpedWindow& window,
              float smoothness, int y, FloatRow out);

/// Writes the equations of row y, from the linearised data term and the links of that row and of
/// the one above. The update starts as zero.
void linearise_row(InstructionSet set, cv::Size size, const WarpedWindow& window,
                   const Energy& energy, int y, FloatRow above, FloatRow own, EquationRow out);

}  // namespace geoflow
