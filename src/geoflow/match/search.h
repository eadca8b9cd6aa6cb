#pragma once

/// PatchMatch on a grid of seeds, for one level and both directions, after Hu, Song and Li,
/// "Efficient coarse-to-fine PatchMatch for large displacement optical flow" (2016). The distance
/// is the sum of the absolute differences between two descriptors.

#include "geoflow/core/both.h"
#include "geoflow/frame/descriptors.h"
#include "geoflow/match/seeds.h"

namespace geoflow {

struct SearchPlan {
  int spacing = 2;        ///< Between seeds, in pixels of the level.
  int sweeps = 1;         ///< They alternate in direction.
  int radius = 0;         ///< Of the first random step; each further one has half, down to 2.
  int max_motion = 0;     ///< In each direction.
  float motion_cost = 0;  ///< A distance counts this share more for each pixel of motion.
  int reseed_tries = 0;   ///< Positions that each inconsistent seed tries.
  /// A consistent seed with a lower distance only tries single steps after the first sweep.
  int sure_below = 0;
  /// Whether two far motions count as equally good, so that the shorter wins, if both distances are
  /// those of half a pixel's miss. Otherwise a far period of a repeated pattern wins whenever it
  /// falls on whole pixels and the right one does not.
  bool allows_for_sampling = false;
  /// Whether each seed also tries zero, since the coarser levels miss a caption or a logo.
  bool tries_zero = false;
  /// Whether to set Seeds::minima, by equiangular line fitting: a V through the distances around
  /// each best motion, along each axis.
  bool locates = false;
};

/// Searches from each frame in the other. A seed starts from the best of its four nearest
/// `parents`, the result of the next coarser level. With no parents it tries every pixel.
Both<Seeds> search(Context& context, const Both<const Descriptors*>& descriptors,
                   const Both<Seeds>* parents, const SearchPlan& plan);

}  // namespace geoflow
