#include "geoflow/match/rotation_scale.h"

#include <cmath>
#include <numbers>
#include <vector>

#include "geoflow/match/motion_prior.h"

namespace geoflow {
namespace {

/// From `low` to `high` inclusive, evenly and at most `step` apart.
std::vector<float> spread(float low, float high, float step) {
  const int steps = static_cast<int>(std::ceil((high - low) / step));
  std::vector<float> values = {low};
  for (int i = 1; i <= steps; ++i) values.push_back(low + (high - low) * i / steps);
  return values;
}

/// Takes the middle of frame 1 to that of frame 2.
AffineMotion similarity(cv::Size frame1, cv::Size frame2, float degrees, float zoom) {
  const float cosine = zoom * std::cos(degrees * std::numbers::pi_v<float> / 180);
  const float sine = zoom * std::sin(degrees * std::numbers::pi_v<float> / 180);
  AffineMotion motion{0, 0, cosine - 1, -sine, sine, cosine - 1};
  const auto middle = [](cv::Size size) { return cv::Vec2f(size.width - 1, size.height - 1) / 2; };
  const cv::Vec2f from = middle(frame1);
  const cv::Vec2f shift = middle(frame2) - from - motion.at(from[0], from[1]);
  motion.u = shift[0];
  motion.v = shift[1];
  return motion;
}

/// The matches under a rotation by `degrees` and a scale of `zoom`, on level `level` of frame 1.
MatchResult try_rotation_scale(Context& context, const Pyramid& frame1, const Pyramid& frame2,
                               float degrees, float zoom, int level) {
  const MotionPrior prior(context.arena, frame1.size(),
                          similarity(frame1.size(), frame2.size(), degrees, zoom));
  return match_with_prior(context, frame1, frame2, prior, level);
}

}  // namespace

MatchResult search_rotation_scale(Context& context, const Pyramid& frame1, const Pyramid& frame2,
                                  const MatchOptions& options) {
  const float range =
      std::min(options.max_angle - options.min_angle, 360 - tuning::kAngleStepDegrees);
  const std::vector<float> angles =
      spread(options.min_angle, options.min_angle + range, tuning::kAngleStepDegrees);
  std::vector<float> zooms = {1};
  for (float zoom = tuning::kZoomStep; zoom < options.max_zoom * std::sqrt(tuning::kZoomStep);
       zoom *= tuning::kZoomStep) {
    zooms.insert(zooms.end(), {zoom, 1 / zoom});
  }
  std::vector<MatchResult> trials(angles.size() * zooms.size());
  context.pool.run(static_cast<int>(angles.size()), [&](int a) {
    Context alone(context, 1);
    for (size_t z = 0; z < zooms.size(); ++z) {
      // The frame that shows less of the scene is the one to look for in the other.
      const bool swaps = zooms[z] > 1 && !is_much_larger(frame2, frame1);
      const Pyramid& part = swaps ? frame2 : frame1;
      const int level = thumbnail_level(part);
      MatchResult& found = trials[z * angles.size() + a];
      found = swaps ? try_rotation_scale(alone, frame2, frame1, -angles[a], 1 / zooms[z], level)
                    : try_rotation_scale(alone, frame1, frame2, angles[a], zooms[z], level);
      if (!swaps) continue;
      for (cv::Vec4f& m : found.matches) m = {m[2], m[3], m[0], m[1]};
    }
  });
  return std::move(*std::ranges::max_element(trials, {}, &MatchResult::confident_share));
}

}  // namespace geoflow
