#pragma once

#include <array>

namespace geoflow {

/// Something for frame 1 and for frame 2, or for forward and backward.
template <class T>
using Both = std::array<T, 2>;

}  // namespace geoflow
