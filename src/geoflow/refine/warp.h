#pragma once

#include "geoflow/core/instruction_set.h"
#include "geoflow/frame/exposure.h"
#include "geoflow/refine/split_rows.h"

namespace geoflow {

/// The fields of a warped row.
namespace warped {
enum Field {
  kU,
  kV,
  kMean,        ///< Of frame 1 and the warped frame 2, in intensity.
  kDifference,  ///< The warped frame 2 less frame 1.
  kFields
};
}  // namespace warped

/// Splits `flow`, the u and v of row y, and samples frame 2, at frame 1's exposure, at their
/// targets with a Catmull-Rom spline. Targets outside the frame are clamped. The flow's ends repeat
/// by one pixel.
void warp_row(InstructionSet set, const Plane<uint16_t>& frame1, const Plane<uint16_t>& frame2,
              ExposureTransfer exposure, const float* flow, int y, FloatRow out);

}  // namespace geoflow
