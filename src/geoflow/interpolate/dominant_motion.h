#pragma once

#include "geoflow/core/affine_motion.h"
#include "geoflow/options.h"

namespace geoflow {

/// A match from the i-th of `count` equal stretches of the list, which must be that long. Its
/// place in the stretch is a hash, since a fixed step could keep to one column of a grid.
const cv::Vec4f& spread_pick(Matches matches, size_t i, size_t count);

/// The one affine motion that suits most matches, judged on a few hundred of them. It is exact if
/// they are. There must be a match.
AffineMotion best_affine_motion(Matches matches);

/// The same if it suits them far better than their median translation, else that translation.
/// Without `slopes` it is always the translation.
AffineMotion dominant_motion(Matches matches, bool slopes = true);

}  // namespace geoflow
