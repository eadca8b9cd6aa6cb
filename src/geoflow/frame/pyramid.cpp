#include "geoflow/frame/pyramid.h"

#include <algorithm>
#include <utility>

#include "geoflow/frame/tuning.h"

namespace geoflow {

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

void add_levels(Context& context, int top, Pyramid& pyramid) {
  for (; pyramid.top < top; ++pyramid.top) {
    pyramid.levels[pyramid.top + 1] = reduce(context, pyramid.levels[pyramid.top]);
  }
}

void add_descriptors(Context& context, int finest, Pyramid& pyramid) {
  for (int level = finest; level <= pyramid.top; ++level) {
    if (!pyramid.descriptors[level].values.empty()) continue;
    const int tap_shift = level < std::min(tuning::kWideTapLevels, pyramid.top) ? 1 : 0;
    pyramid.descriptors[level] =
        describe(context, pyramid.levels[level], tap_shift, pyramid.exposure);
    if (level == finest) pyramid.finest = finest;
  }
}

Pyramid pyramid_from_level(Context& context, Luminance image, int finest, int top, float exposure) {
  Pyramid pyramid;
  pyramid.exposure = exposure;
  pyramid.levels[finest] = std::move(image);
  pyramid.top = finest;
  add_levels(context, top, pyramid);
  add_descriptors(context, finest, pyramid);
  return pyramid;
}

}  // namespace geoflow
