#pragma once

#include "geoflow/core/affine_motion.h"
#include "geoflow/options.h"

namespace geoflow {

/// A match from the i-th of `count` equal stretches of the list, which must be that long. Its
/// place in the stretch is a hash, since a fixed step could keep to one column of a grid.
const cv::Vec4f& spread_pick(Matches matches, size_t i, size_t count);

struct DominantMotion {
  /// The one affine motion that suits most matches. It is exact if they are.
  AffineMotion best;
  /// The same if it suits them far better than their median translation, else that translation.
  AffineMotion simplest;
};

/// By RANSAC on a few hundred matches. Without `affine`, both motions are the translation; without
/// matches, zero.
DominantMotion dominant_motion(Matches matches, bool affine = true);

}  // namespace geoflow
