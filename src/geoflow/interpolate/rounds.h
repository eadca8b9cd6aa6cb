#pragma once

/// The robust method on the grid of cells: from samples to models.

#include <optional>

#include "geoflow/interpolate/features.h"
#include "geoflow/interpolate/metric.h"
#include "geoflow/interpolate/network.h"

namespace geoflow {

/// The models, and what they are judged by, at the scale of the present round. The trainer takes
/// the same steps as run(), with its own copy of the network.
class Rounds {
 public:
  /// Makes a rough fit, at the coarse scale.
  Rounds(Context& context, Evidence& fine, const InterpolationOptions& options);

  /// Moves to the scale of that round, which must be the next.
  Candidates begin(int round);

  /// The first `count` rounds, which must include a fine one. Returns the last one's metric.
  Metric run(Parameters parameters, int count = kRounds);

  const Evidence& evidence() const { return coarse_ ? coarse_->evidence : fine_; }
  Tensor& features() { return features_; }
  Models& models() { return models_; }

 private:
  struct Coarse {
    Coarse(Context& context, const Evidence& fine);

    HalfFrame frame1, frame2;
    Evidence evidence;
  };

  void enter(Evidence& evidence);

  Context& context_;
  Evidence& fine_;
  const InterpolationOptions options_;
  std::optional<Coarse> coarse_;
  Models models_;
  Tensor features_;
};

}  // namespace geoflow
