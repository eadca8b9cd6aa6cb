#pragma once

/// What the samples tell about the sensor that took them. None of it depends on their unit.

#include "geoflow/fill/plane_median/neighbours.h"

namespace geoflow {

/// The typical distance between neighbours, in pixels; `lone` where there are none.
float typical_spacing(const Patches& patches, const Neighbours& neighbours, float lone);

/// The typical difference between the values of neighbours. Above 0.
float typical_step(const Patches& patches, const Neighbours& neighbours);

/// How well colour tells surfaces apart, from -1 to 1. It compares a patch's colour with that of a
/// neighbour beyond a jump, and of an equally distant one on its own surface. 0 is no use at all.
/// With few jumps it tends to `prior`.
float colour_agreement(const Patches& patches, const Neighbours& neighbours, StepSize step,
                       float prior);

/// How much of a jump in a small map spills into the step on one side of it. That is near 0 if
/// each pixel saw one point, and near 1/3 if it is a mean over its area. Only jumps that stand
/// out from `step` count; without any it is 0.
float jump_blur(const Patches& patches, float step);

}  // namespace geoflow
