#pragma once

#include <array>

#include "geoflow/interpolate/appearance.h"

namespace geoflow {

/// What a vote reads about each cell; vote_network.h names the cues. All planes on cells have
/// margin rows, so a lender beside the grid reads finite numbers.
struct Voters {
  /// The lines on which lenders lie: across, down and the two diagonals.
  static constexpr int kLines = 4;
  static constexpr int kRight[kLines] = {1, 0, 1, -1};
  static constexpr int kDown[kLines] = {0, 1, 1, 1};

  /// Sets all that a vote does not change. `weights` are the samples'.
  Voters(Context& context, const Appearance& frame1, Appearance frame2, const Steps& edge_costs,
         const Plane<float>& weights, const Plane<float>& support);

  /// Sets the rest.
  void assess(Context& context, const Models& models, const AffineMotion& reference);

  /// The highest byte of each colour says how well the best cell that lands there fits, to 127.
  Appearance targets;
  Plane<int32_t> colour, texture;
  Plane<int32_t> traits;    ///< The first four cues.
  Plane<int32_t> contrast;  ///< That cue.
  /// The edge costs summed along each line, up to and including the cell.
  std::array<Plane<float>, kLines> barrier;
};

}  // namespace geoflow
