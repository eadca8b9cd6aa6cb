#pragma once

#include <functional>

#include "geoflow/core/affine_motion.h"
#include "geoflow/match/matcher.h"

namespace geoflow {

/// A smooth motion from frame 1 to frame 2, given at every kStep-th pixel up to beyond the frame.
struct Guide {
  static constexpr int kStep = 16;

  /// Asks `motion` at each node.
  Guide(Arena& arena, cv::Size frame, const std::function<cv::Vec2f(float x, float y)>& motion);
  Guide(Arena& arena, cv::Size frame, const AffineMotion& motion)
      : Guide(arena, frame, [&motion](float x, float y) { return motion.at(x, y); }) {}

  /// Bilinear between the nodes, and linear beyond them.
  cv::Vec2f at(float x, float y) const;
  /// The root of the squared slopes at a point in the frame.
  float stretch_at(float x, float y) const;

  Plane<float> u, v;
};

/// Pulls `frame2` back along the guide, so that it has the size of level `level` of `frame1`.
/// It is read from a level that is as coarse as the result.
Luminance pull_back(Context& context, const MatchFrame& frame1, const MatchFrame& frame2,
                    const Guide& guide, int level);

/// Matches frame 1 with frame 2 pulled back along the guide, down to level `finest`. That undoes
/// the rotation, zoom and shear that the descriptors cannot follow. The targets are in frame 2.
Found match_along(Context& context, const MatchFrame& frame1, const MatchFrame& frame2,
                  const Guide& guide, int finest,
                  const tuning::Efforts& efforts = tuning::kFullEfforts);

}  // namespace geoflow
