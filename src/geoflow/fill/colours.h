#pragma once

/// The guide's colours, and the two ways in which they steer fill().

#include <array>
#include <opencv2/core/mat.hpp>

#include "geoflow/core/context.h"
#include "geoflow/core/plane.h"
#include "geoflow/filter/affinities.h"

namespace geoflow {

template <size_t kCount>
using Planes = std::array<Plane<float>, kCount>;

/// Three planes whose rows are extended into their padding.
using Colours = Planes<3>;

/// The image with its saturation doubled: hue changes between objects, while brightness also
/// changes with shading and texture.
Colours saturated_colours(Context& context, const cv::Mat& image);

/// The same with contrast raised in the dark and lowered in the light, as by a square root, and
/// with less weight on brightness.
Colours levelled_colours(Context& context, const cv::Mat& image);

/// What FillOptions' scales are when unset.
constexpr float kDefaultSigmaR = 20;
constexpr float kDefaultSigmaS = 100;

/// The most that crossing one edge costs, so that a weight outlives a few of them.
constexpr float kMaxEdgeCost = 20;

/// What a step between neighbours costs:
///
///   clamp((|colour difference| / sigma_r)^power - allowance, 0, kMaxEdgeCost) + length / sigma_s
///
/// Power and allowance make a sharp edge cost more than the same change spread over a texture.
struct StepCost {
  int power;
  float allowance;
  float length;
};

/// exp(-cost) for every step.
Affinities edge_affinities(Context& context, const Colours& colours, StepCost cost, float sigma_r,
                           float sigma_s);

/// A square of (2 * radius + 1)^2 taps, `spacing` pixels apart. radius * spacing <= kMaxLanes.
struct Window {
  int radius;
  int spacing;
};

/// The joint bilateral filter: replaces each plane by its mean over the window, weighted by
///
///   1 / (1 + (|colour difference| / colour_scale)^2)^3
///
/// Unlike a geodesic path, a tap reaches across a thin object to the surface behind it.
/// `planes` may be `colours`. Their rows come back extended. Built for 1 and 3 planes.
template <size_t kCount>
void average_similar(Context& context, const Colours& colours, float colour_scale, Window window,
                     Planes<kCount>& planes);

}  // namespace geoflow
