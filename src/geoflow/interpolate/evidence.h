#pragma once

#include "geoflow/frame/exposure.h"
#include "geoflow/frame/prepared_frame.h"
#include "geoflow/interpolate/agreement.h"
#include "geoflow/interpolate/edge_steps.h"
#include "geoflow/interpolate/samples.h"

namespace geoflow {

/// What the robust method starts from.
struct SparseFlow {
  const PreparedFrame& frame1;
  const PreparedFrame* frame2;  ///< May be null.
  cv::Mat edges;                ///< May be empty.
  Matches matches;
  Scores scores = {};
  /// For each cell, the share of its pixels that count. Null is all.
  const Plane<float>* known = nullptr;
};

/// All that stays the same from round to round.
struct Evidence {
  const HalfFrame& frame1;
  const HalfFrame* frame2;  ///< May be null.
  Samples samples;
  Agreement agreement;
  EdgeSteps edges;
  AffineMotion dominant;                ///< The best affine motion.
  const Plane<float>* known = nullptr;  ///< As in SparseFlow.
  ExposureTransfer exposure = {};
};

/// All but the exposure, which needs a first fit.
Evidence gather_evidence(Context& context, const SparseFlow& input, bool affine);

/// From the cells that `models` keep in the frame. There must be a frame 2.
ExposureTransfer match_exposure(const Evidence& evidence, const Models& models);

}  // namespace geoflow
