#include "geoflow/interpolate/evidence.h"

#include <cmath>

#include "geoflow/interpolate/dominant_motion.h"

namespace geoflow {

Evidence gather_evidence(Context& context, const SparseFlow& input, bool affine) {
  const DominantMotion dominant = dominant_motion(input.matches, affine);
  Samples samples =
      bin_matches(context, input.matches, input.scores, input.frame1.size(), dominant.simplest);
  Agreement agreement = neighbour_agreement(context, samples);
  return {input.frame1.half(context),
          input.frame2 != nullptr ? &input.frame2->half(context) : nullptr,
          std::move(samples),
          std::move(agreement),
          edge_steps(context, input.edges),
          dominant.best,
          input.known};
}

ExposureTransfer match_exposure(const Evidence& evidence, const Models& models) {
  constexpr int kProbes = 1500;
  const Luminance &first = evidence.frame1.luminance, &second = evidence.frame2->luminance;
  const cv::Size grid = evidence.samples.grid;
  const int step = static_cast<int>(std::sqrt(grid.area() / kProbes)) + 1;
  const cv::Rect2f inside(0, 0, static_cast<float>(second.width()),
                          static_cast<float>(second.height()));
  ExposureFit fit;
  for (int y = 0; y < grid.height; y += step) {
    for (int x = 0; x < grid.width; x += step) {
      const cv::Vec2f motion = evidence.samples.reference.at(cell_centre(x), cell_centre(y)) +
                               cv::Vec2f(models.u[y][x], models.v[y][x]);
      const cv::Point2f to = cv::Vec2f(2 * x + 0.5F, 2 * y + 0.5F) + motion / 2;
      if (!inside.contains(to)) continue;
      fit.add(first[2 * y][2 * x], second[static_cast<int>(to.y)][static_cast<int>(to.x)]);
    }
  }
  return fit.transfer();
}

}  // namespace geoflow
