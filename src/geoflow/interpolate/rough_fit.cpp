#include "geoflow/interpolate/rough_fit.h"

#include <vector>

#include "geoflow/frame/shrink.h"
#include "geoflow/interpolate/dominant_motion.h"
#include "geoflow/interpolate/fit.h"
#include "geoflow/interpolate/samples.h"
#include "geoflow/interpolate/tuning.h"

namespace geoflow {
namespace {

Samples halved_samples(Context& context, cv::Size frame, Matches matches) {
  const cv::Size size = half_of(frame);
  std::vector<cv::Vec4f> few(std::min<size_t>(matches.size(), cell_grid(size).area()));
  for (size_t i = 0; i < few.size(); ++i) few[i] = spread_pick(matches, i, few.size()) / 2;
  return bin_matches(context, few, {}, size, dominant_motion(few).simplest);
}

}  // namespace

Models rough_models(Context& context, const Samples& samples, const Agreement& agreement,
                    float reach_px, bool affine) {
  const auto plane = [&] { return cell_plane(context, samples.grid); };
  FitData data{plane(), plane(), plane(), affine ? plane() : Plane<float>()};
  for_each_row(context, samples.grid.height, [&](int y) {
    const int width = samples.grid.width;
    const float *present = samples.present[y], *near = agreement.near[y];
    float* weight = data.weight[y];
    for (int x = 0; x < width; ++x) {
      const float cube = near[x] * near[x] * near[x];
      weight[x] = present[x] * (cube * cube + 1e-9F);
    }
    std::copy_n(samples.u[y], width, data.u[y]);
    std::copy_n(samples.v[y], width, data.v[y]);
    if (affine) std::fill_n(data.ridge[y], width, tuning::kRoughRidge);
  });
  Models models(context, samples.grid);
  fit_models(context, uniform_affinities(context, samples.grid, kCellSize / reach_px), data,
             models);
  return models;
}

RoughFit::RoughFit(Context& context, cv::Size frame, Matches matches, float reach_px)
    : samples_(halved_samples(context, frame, matches)),
      models_(rough_models(context, samples_, neighbour_agreement(context, samples_), reach_px / 2,
                           true)) {}

cv::Vec2f RoughFit::at(float x, float y) const {
  x /= 2;
  y /= 2;
  const int i = std::clamp(static_cast<int>(x) / kCellSize, 0, models_.u.width() - 1);
  const int j = std::clamp(static_cast<int>(y) / kCellSize, 0, models_.u.height() - 1);
  const AffineMotion model{models_.u[j][i],  models_.v[j][i],  models_.ux[j][i],
                           models_.uy[j][i], models_.vx[j][i], models_.vy[j][i]};
  return 2 * (samples_.reference.at(x, y) + model.at(x - cell_centre(i), y - cell_centre(j)));
}

}  // namespace geoflow
