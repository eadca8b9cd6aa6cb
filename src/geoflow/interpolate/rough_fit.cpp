#include "geoflow/interpolate/rough_fit.h"

#include "geoflow/interpolate/agreement.h"
#include "geoflow/interpolate/density.h"
#include "geoflow/interpolate/dominant_motion.h"
#include "geoflow/interpolate/fit.h"
#include "geoflow/interpolate/samples.h"
#include "geoflow/interpolate/tuning.h"

namespace geoflow {

RoughFit::RoughFit(Context& context, cv::Size frame, Matches matches, float reach_px)
    : reference_(dominant_motion(matches)), models_(context, cell_grid(frame)) {
  const Samples samples = bin_matches(context, matches, frame, reference_);
  Plane<float> weights = neighbour_agreement(context, samples, sample_density(context, samples));
  for_each_row(context, samples.grid.height, [&](int y) {
    const float* present = samples.present[y];
    float* row = weights[y];
    for (int x = 0, width = samples.grid.width; x < width; ++x) {
      const float lead = std::max(row[x] - tuning::kRoughAgreement, 0.005F);
      row[x] = present[x] * (lead * lead) * (lead * lead);
    }
  });
  fit_models(context, uniform_affinities(context, samples.grid, kCellSize / reach_px), samples,
             weights, weights, {}, models_);
}

cv::Vec2f RoughFit::at(float x, float y) const {
  const int i = std::clamp(static_cast<int>(x) / kCellSize, 0, models_.u.width() - 1);
  const int j = std::clamp(static_cast<int>(y) / kCellSize, 0, models_.u.height() - 1);
  const AffineMotion model{models_.u[j][i],  models_.v[j][i],  models_.ux[j][i],
                           models_.uy[j][i], models_.vx[j][i], models_.vy[j][i]};
  return reference_.at(x, y) + model.at(x - cell_centre(i), y - cell_centre(j));
}

}  // namespace geoflow
