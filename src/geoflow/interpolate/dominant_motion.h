#pragma once

#include "geoflow/core/affine_motion.h"
#include "geoflow/options.h"

namespace geoflow {

/// The one affine motion that suits most matches, judged on a few hundred of them. It is exact if
/// they are. There must be a match.
AffineMotion best_affine_motion(Matches matches);

/// The same if it suits them far better than their median translation, else that translation.
AffineMotion dominant_motion(Matches matches);

}  // namespace geoflow
