#include "geoflow/match/motion_prior.h"

#include <cmath>

#include "geoflow/core/simd.h"
#define HWY_TARGET_INCLUDE "geoflow/match/motion_prior.cpp"
#include <hwy/foreach_target.h>

#include "geoflow/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace geoflow::HWY_NAMESPACE {
namespace {

/// `nodes` is two rows of scratch space.
void warp_level_row(const Luminance& source, int source_level, const MotionPrior& prior, int level,
                    int y, Plane<float>& nodes, Luminance& out) {
  const auto scale = static_cast<float>(1 << level);
  const float row = (static_cast<float>(y) + 0.5F) * scale - 0.5F;
  for (int i = 0; i < nodes.width(); ++i) {
    const cv::Vec2f motion = prior.at(static_cast<float>(i * MotionPrior::kStep), row);
    nodes[0][i] = motion[0];
    nodes[1][i] = motion[1];
  }
  const auto to_source = [shrink = std::ldexp(1.0F, -source_level)](Floats place)
                             HWY_ATTR { return (place + all(0.5F)) * all(shrink) - all(0.5F); };
  for (int x = 0; x < out.width(); x += kLanes) {
    const Floats column = (count_from(x) + all(0.5F)) * all(scale) - all(0.5F);
    const Floats along = column * all(1.0F / MotionPrior::kStep);
    const Floats node = hn::Min(hn::Floor(along), all(static_cast<float>(nodes.width() - 2)));
    const auto motion = [&](const float* values) HWY_ATTR {
      const Ints index = hn::NearestInt(node);
      return lerp(gather(values, index), gather(values + 1, index), along - node);
    };
    store(bilinear(source, to_source(column + motion(nodes[0])),
                   to_source(all(row) + motion(nodes[1]))),
          out[y] + x);
  }
  out.extend_row(y);
}

}  // namespace
}  // namespace geoflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geoflow {
namespace {

/// How many times larger frame 2 shows things, from the area between the prior's corners.
float zoom_of(const MotionPrior& prior) {
  const auto right = static_cast<float>((prior.u.width() - 1) * MotionPrior::kStep);
  const auto down = static_cast<float>((prior.u.height() - 1) * MotionPrior::kStep);
  const cv::Point2f falling = cv::Vec2f(right, down) + prior.at(right, down) - prior.at(0, 0);
  const cv::Point2f rising = cv::Vec2f(right, -down) + prior.at(right, 0) - prior.at(0, down);
  return static_cast<float>(std::sqrt(std::abs(falling.cross(rising)) / (2 * right * down)));
}

}  // namespace

MotionPrior::MotionPrior(Arena& arena, cv::Size frame,
                         const std::function<cv::Vec2f(float, float)>& motion)
    : u(arena, frame.width / kStep + 2, frame.height / kStep + 2), v(arena, u.width(), u.height()) {
  for (int j = 0; j < u.height(); ++j) {
    for (int i = 0; i < u.width(); ++i) {
      const cv::Vec2f here = motion(static_cast<float>(i * kStep), static_cast<float>(j * kStep));
      u[j][i] = here[0];
      v[j][i] = here[1];
    }
  }
}

cv::Vec2f MotionPrior::at(float x, float y) const {
  x /= kStep;
  y /= kStep;
  const int i = std::clamp(static_cast<int>(x), 0, u.width() - 2);
  const int j = std::clamp(static_cast<int>(y), 0, u.height() - 2);
  const auto blend = [&](const Plane<float>& plane) {
    const auto across = [&](const float* row) { return row[i] + (x - i) * (row[i + 1] - row[i]); };
    const float upper = across(plane[j]);
    return upper + (y - j) * (across(plane[j + 1]) - upper);
  };
  return {blend(u), blend(v)};
}

float MotionPrior::stretch_at(float x, float y) const {
  const int i = static_cast<int>(x) / kStep;
  const int j = static_cast<int>(y) / kStep;
  const cv::Vec4f steps(u[j][i + 1] - u[j][i], u[j + 1][i] - u[j][i], v[j][i + 1] - v[j][i],
                        v[j + 1][i] - v[j][i]);
  return std::sqrt(steps.dot(steps)) / kStep;
}

Luminance warp_level(Context& context, const Pyramid& frame1, const Pyramid& frame2,
                     const MotionPrior& prior, int level) {
  const float coarser = std::floor(std::log2(std::max(zoom_of(prior), 1e-3F)) + 0.3F);
  const int source = std::clamp(level + static_cast<int>(coarser), 0, frame2.top);
  const Luminance& like = frame1.levels[level];
  auto warped = Luminance::uninitialised(context.arena, like.width(), like.height(), 2);
  context.pool.share_rows(like.height(), [&](const RowShare& share) {
    Plane<float> nodes(context.arena, prior.u.width(), 2);
    for (const int y : share) {
      GEOFLOW_DISPATCH(context.instruction_set, warp_level_row)
      (frame2.levels[source], source, prior, level, y, nodes, warped);
    }
  });
  warped.extend_margin();
  return warped;
}

MatchResult match_with_prior(Context& context, const Pyramid& frame1, const Pyramid& frame2,
                             const MotionPrior& prior, int finest,
                             const std::optional<tuning::Efforts>& efforts) {
  const Pyramid warped =
      pyramid_from_level(context, warp_level(context, frame1, frame2, prior, finest), finest,
                         frame1.top, frame2.exposure);
  MatchResult found =
      PyramidSearch(context, {&frame1, &warped}, finest, 0, efforts).matches(context, 0);
  const cv::Rect2f inside(0.5F, 0.5F, static_cast<float>(frame2.size().width - 2),
                          static_cast<float>(frame2.size().height - 2));
  const size_t before = std::max<size_t>(found.matches.size(), 1);
  found.keep_if([&](cv::Vec4f& match) {
    const cv::Point2f target = cv::Vec2f(match[2], match[3]) + prior.at(match[2], match[3]);
    match = {match[0], match[1], target.x, target.y};
    return inside.contains(target);
  });
  const float share = static_cast<float>(found.matches.size()) / static_cast<float>(before);
  found.confident_share *= share;
  found.coarse_share *= share;
  return found;
}

}  // namespace geoflow
#endif
