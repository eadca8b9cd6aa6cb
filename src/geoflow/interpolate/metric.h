#pragma once

/// What the network's outputs mean. With s the logistic function and o an output:
///
///   a candidate's weight   s(o)^3
///   the cost of a step     kMaxStepCost * s(o) + tuning::kLeastStepCost
///   the ridge              1 + exp(o)
///   the confidence         s(o)
///   a cell's say on a cut  exp(o)
///
/// A cell enters the fit with the sum of its candidates' weights, at their weighted mean.

#include "geoflow/interpolate/candidates.h"
#include "geoflow/interpolate/fit.h"
#include "geoflow/options.h"

namespace geoflow {

struct Metric {
  Metric() = default;
  Metric(Context& context, cv::Size grid, bool affine);

  /// Sets row y. The options scale or switch what the network gives: those of the fit in
  /// the last round, and that of the outlier check in the others.
  void set_row(const Plane<int16_t>& outputs, const Candidates& candidates,
               const InterpolationOptions& options, bool is_last, int y);

  /// The logit that the frames show the same scene: a mean of the cells' opinions.
  float related() const;

  FitData data;
  Affinities affinities;
  Plane<float> confidence;  ///< The probability that the cell's flow is within 1 px.
  /// Each row's sums of exp(salience) * o, with o the logit that the frames show the same scene,
  /// and of exp(salience).
  std::vector<cv::Vec2f> related_sums;
};

}  // namespace geoflow
