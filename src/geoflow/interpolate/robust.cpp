#include "geoflow/interpolate/robust.h"

#include <cmath>

#include "geoflow/interpolate/rounds.h"
#include "geoflow/interpolate/tuning.h"
#include "geoflow/interpolate/upsample.h"

namespace geoflow {
namespace {

/// Whether the dominant motion leaves nothing of any sample.
bool is_one_motion(const Samples& samples) {
  for (int y = 0; y < samples.grid.height; ++y) {
    for (int x = 0; x < samples.grid.width; ++x) {
      if (std::abs(samples.u[y][x]) + std::abs(samples.v[y][x]) > 2 * tuning::kExactPx)
        return false;
    }
  }
  return true;
}

}  // namespace

Interpolated interpolate_robustly(Context& context, const SparseFlow& input,
                                  const InterpolationOptions& options, bool fast) {
  Evidence evidence = gather_evidence(context, input, options.affine);
  Rounds rounds(context, evidence, options);
  Metric metric = rounds.run(trained_parameters(), fast ? kRounds - 1 : kRounds);
  const bool are_given = input.scores.empty() && !input.matches.empty();
  if (are_given && is_one_motion(evidence.samples)) {
    rounds.models() = Models(context, evidence.samples.grid);
  }
  return {upsample(context, input.frame1, input.frame2, evidence.exposure, rounds.models(),
                   evidence.samples.reference),
          std::move(metric.confidence), metric.related()};
}

}  // namespace geoflow
