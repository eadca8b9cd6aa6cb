#include "geoflow/match/match_frame.h"

#include <algorithm>
#include <utility>

#include "geoflow/match/tuning.h"

namespace geoflow {
namespace {

/// `image` is level `first`.
MatchFrame build(Context& context, Arena& arena, Luminance image, int first, int finest, int top) {
  MatchFrame frame{std::vector<Luminance>(top + 1), std::vector<Features>(top + 1), finest};
  frame.pyramid[first] = std::move(image);
  for (int level = first; level <= top; ++level) {
    if (level > first) frame.pyramid[level] = reduce(context, arena, frame.pyramid[level - 1]);
    if (level < finest) continue;
    const int tap_shift = level < std::min(tuning::kWideTapLevels, top) ? 1 : 0;
    frame.features[level] = describe(context, arena, frame.pyramid[level], tap_shift);
  }
  return frame;
}

}  // namespace

int top_level(cv::Size frame1, cv::Size frame2) {
  // A small fragment keeps more of its pixels, as far as the cost allows.
  constexpr double kPixels = 1000;
  constexpr double kMostPairs = 1e8;
  for (int level = 0;; ++level) {
    const auto pixels = [level](cv::Size size) {
      return static_cast<double>(((size.width - 1) >> level) + 1) *
             (((size.height - 1) >> level) + 1);
    };
    const double a = pixels(frame1), b = pixels(frame2);
    if (std::min(a, b) <= kPixels && a * b <= kMostPairs) return level;
  }
}

MatchFrame prepare_frame(Context& context, Arena& arena, const cv::Mat& frame, cv::Size partner,
                         bool fast) {
  const int top = top_level(frame.size(), partner);
  const int finest = fast && top > 2 ? 1 : 0;
  return build(context, arena, luminance_of(context, arena, frame), 0, finest, top);
}

MatchFrame prepare_for_pulling(Context& context, const cv::Mat& frame, int top) {
  return build(context, context.arena, luminance_of(context, context.arena, frame), 0, top + 1,
               top);
}

MatchFrame prepare_from_level(Context& context, Luminance image, int finest, int top) {
  return build(context, context.arena, std::move(image), finest, finest, top);
}

}  // namespace geoflow
