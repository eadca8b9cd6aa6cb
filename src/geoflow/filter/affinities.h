#pragma once

#include <opencv2/core/mat.hpp>

#include "geoflow/core/context.h"
#include "geoflow/core/plane.h"

namespace geoflow {

/// How much of a weight survives each step between neighbours, in 0-1. Steps across the border
/// may hold any finite value.
struct Affinities {
  Plane<float> left;  ///< left[y][x] joins (x - 1, y) and (x, y).
  Plane<float> up;    ///< up[y][x] joins (x, y - 1) and (x, y).
};

/// The most that one step costs. A wall then weakens a weight without wiping it out.
constexpr float kMaxStepCost = 10;

/// The paper's affinity between neighbouring pixels k and l of a CV_8UC1 or CV_8UC3 image:
///
///   exp(-a * (|I(k) - I(l)| + delta)),  a = 2 / sigma_r,  delta = sigma_r / sigma_s
///
/// The paper prints both with squares, but its own values only work without them.
Affinities colour_affinities(Context& context, const cv::Mat& image, float sigma_r, float sigma_s);

/// exp(-step_cost) everywhere.
Affinities uniform_affinities(Context& context, cv::Size size, float step_cost);

}  // namespace geoflow
