#pragma once

#include "geoflow/fill/plane_median/patches.h"

namespace geoflow {

/// Removes noise of standard deviation `noise` from the patches' values, with the geodesic filter
/// on their cells:
///
/// 1. A first mean follows colour alone.
/// 2. Wider ones also stop where the previous mean jumps, and so cross texture but no depth edge.
///    The last follows slopes.
/// 3. Where that differs from a very wide mean by no more than its own noise, the wide one is
///    taken, as in a Wiener filter. So a flat wall comes out flat.
void denoise(Context& context, const CellGrid& grid, const Colours& colours, float noise,
             Patches& patches);

}  // namespace geoflow
