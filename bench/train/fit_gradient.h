#pragma once

/// The derivative of fit_models(), for training through it.

#include <opencv2/core/types.hpp>

namespace geoflow::train {

/// The planes that a fit depends on. Each has a float for each cell, row by row.
enum Input { kLogWeight, kU, kV, kLeftCost, kUpCost, kRidge, kInputs };

/// Given a loss's gradient with respect to the fitted u and v, which are two such planes, writes
/// that with respect to the kInputs planes of `inputs`.
void fit_gradient(cv::Size grid, const float* inputs, const float* of_flow, float* of_inputs);

}  // namespace geoflow::train
