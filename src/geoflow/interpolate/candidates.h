#pragma once

/// The motions that a cell may put into the next fit, and the network's features of them.

#include "geoflow/interpolate/evidence.h"
#include "geoflow/interpolate/tensor.h"

namespace geoflow {

namespace candidate {
/// A tracked motion has taken a Lucas-Kanade step. The rival is the best fitting of some
/// neighbours' models that differ from the cell's own.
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

  /// Once row y is proposed: a row of u and one of v for each Kind, less Samples::reference.
  Plane<float> motions(Arena& arena, int y) const;

  /// The rows of `kept` for each row of cells. The other motions are cheaper to compute again.
  enum Kept { kMatchU = 0, kModelU = 2, kRivalU = 4, kKept = 6 };

  InstructionSet set;
  const Evidence& evidence;
  const Models& models;
  int round;
  Plane<float> kept;
  /// For each cell of frame 2: 256 times the number of models that land on it, plus 127 less the
  /// feature of their least error. A last row takes those that leave the frame.
  Plane<int32_t> arrivals;
};

}  // namespace geoflow
