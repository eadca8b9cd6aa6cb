#pragma once

/// The motions that a cell may put into the next fit, and the network's features of them.

#include "geoflow/interpolate/evidence.h"
#include "geoflow/interpolate/tensor.h"

namespace geoflow {

namespace candidate {
/// A tracked motion has taken a Lucas-Kanade step. The rival is the best by colour of those of
/// eight neighbours' models that differ from the cell's own.
enum Kind {
  kMatch,
  kTrackedMatch,
  kModel,
  kTrackedModel,
  kTrackedRival,
  kStill,
  kDominant,
  kCount
};
/// The u of a candidate that a cell does not have.
constexpr float kAbsent = 1e20F;
}  // namespace candidate

constexpr int kCoarseRounds = 2;  ///< See scales.h.
constexpr int kRounds = kCoarseRounds + 2;
constexpr int kRoundFeatures = 42;

/// One round's candidates. It refers to the evidence and the models.
struct Candidates {
  Candidates(Context& context, const Evidence& all_evidence, const Models& last_models, int number);

  /// Computes the candidates of row y, and writes its kRoundFeatures.
  void propose(int y, TensorRow features);

  /// Component 0 or 1 of the motion of the cells' centres, less Samples::reference.
  float* row(int y, int kind, int component) {
    return motions[2 * (y * candidate::kCount + kind) + component];
  }

  InstructionSet set;
  const Evidence& evidence;
  const Models& models;
  int round;
  Plane<float> motions;
  /// For each cell of frame 2: 256 times the number of models that land on it, plus 127 less the
  /// feature of their least colour error. A last row takes those that leave the frame.
  Plane<int32_t> arrivals;
};

}  // namespace geoflow
