#pragma once

#include <complex>
#include <optional>
#include <span>

namespace geoflow {

/// A point or a motion in the image, as x + i y.
using Complex = std::complex<float>;

struct Probe {
  Complex place, motion;
};

/// How a camera that advances through a rigid scene moves it: by a common `shift`, from turning a
/// little, and away from the `epipole` as fast as each point is near.
struct Advance {
  /// From 1 for a motion that suits this, to 0.
  float explains(const Probe& probe) const;

  Complex epipole, shift;
};

/// The advance that explains most probes, if one does. The search starts from `middle`.
std::optional<Advance> find_advance(std::span<const Probe> probes, Complex middle);

}  // namespace geoflow
