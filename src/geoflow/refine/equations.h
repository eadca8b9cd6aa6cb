#pragma once

#include <cstdint>

#include "geoflow/refine/split_rows.h"

namespace geoflow {

/// The linear system for the update (du, dv) of one warp. At each pixel
///
///   (du, dv) = offset + yield * sum over the four neighbours of share * their (du, dv)
///
/// The shares add up to less than 1, and the symmetric matrix `yield` lengthens no vector. So all
/// fit in 16 bits, and a sweep takes twice the pixels a vector from rows that stay in the cache.
namespace equations {
enum Field {
  // In steps of kUnitPx.
  kDu,
  kDv,
  kOffsetU,
  kOffsetV,
  // In steps of kUnitShare.
  kLeft,
  kRight,
  kUp,
  kDown,
  kYieldUU,
  kYieldUV,
  kYieldVV,
  kFields
};

constexpr float kUnitPx = 0x1p-13F;
constexpr float kUnitShare = 0x1p-15F;
}  // namespace equations

using EquationRow = SplitRows<int16_t>::Row;

}  // namespace geoflow
