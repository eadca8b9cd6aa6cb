#pragma once

#include <functional>

#include "geoflow/core/affine_motion.h"
#include "geoflow/match/matcher.h"

namespace geoflow {

/// A smooth motion from frame 1 to frame 2, given at every kStep-th pixel up to beyond the frame.
struct MotionPrior {
  static constexpr int kStep = 16;

  /// Asks `motion` at each node.
  MotionPrior(Arena& arena, cv::Size frame,
              const std::function<cv::Vec2f(float x, float y)>& motion);
  MotionPrior(Arena& arena, cv::Size frame, const AffineMotion& motion)
      : MotionPrior(arena, frame, [&motion](float x, float y) { return motion.at(x, y); }) {}

  /// Bilinear between the nodes, and linear beyond them.
  cv::Vec2f at(float x, float y) const;
  /// The root of the squared slopes at a point in the frame.
  float stretch_at(float x, float y) const;

  Plane<float> u, v;
};

/// Warps `frame2` onto frame 1 by the prior, at the size of level `level` of `frame1`.
/// It is read from a level that is as coarse as the result.
Luminance warp_level(Context& context, const Pyramid& frame1, const Pyramid& frame2,
                     const MotionPrior& prior, int level);

/// Matches frame 1 with frame 2 warped by the prior, down to level `finest`. That undoes
/// the rotation, scale and shear that the descriptors cannot follow. The targets are in frame 2.
MatchResult match_with_prior(Context& context, const Pyramid& frame1, const Pyramid& frame2,
                             const MotionPrior& prior, int finest,
                             const std::optional<tuning::Efforts>& efforts = {});

}  // namespace geoflow
