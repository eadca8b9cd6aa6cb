#include "geoflow/frame/pyramid.h"

#include <algorithm>
#include <utility>

#include "geoflow/frame/tuning.h"

namespace geoflow {
namespace {

/// `image` is level `first`.
Pyramid build(Context& context, Arena& arena, Luminance image, int first, int finest, int top) {
  Pyramid frame{std::vector<Luminance>(top + 1), std::vector<Descriptors>(top + 1), finest};
  frame.levels[first] = std::move(image);
  for (int level = first; level <= top; ++level) {
    if (level > first) frame.levels[level] = reduce(context, arena, frame.levels[level - 1]);
    if (level < finest) continue;
    const int tap_shift = level < std::min(tuning::kWideTapLevels, top) ? 1 : 0;
    frame.descriptors[level] = describe(context, arena, frame.levels[level], tap_shift);
  }
  return frame;
}

}  // namespace

int top_level(cv::Size frame1, cv::Size frame2) {
  // A small fragment keeps more of its pixels, as far as the cost allows.
  for (int level = 0;; ++level) {
    const auto pixels = [level](cv::Size size) {
      return static_cast<double>(((size.width - 1) >> level) + 1) *
             (((size.height - 1) >> level) + 1);
    };
    const double a = pixels(frame1), b = pixels(frame2);
    if (std::min(a, b) <= tuning::kTopLevelPixels && a * b <= tuning::kTopLevelPairs) return level;
  }
}

Pyramid prepare_frame(Context& context, Arena& arena, const cv::Mat& frame, cv::Size partner,
                      bool fast) {
  const int top = top_level(frame.size(), partner);
  const int finest = fast && top > 2 ? 1 : 0;
  return build(context, arena, luminance_of(context, arena, frame), 0, finest, top);
}

Pyramid prepare_for_warping(Context& context, const cv::Mat& frame, int top) {
  return build(context, context.arena, luminance_of(context, context.arena, frame), 0, top + 1,
               top);
}

Pyramid prepare_from_level(Context& context, Luminance image, int finest, int top) {
  return build(context, context.arena, std::move(image), finest, finest, top);
}

}  // namespace geoflow
