#pragma once

#include <opencv2/core/mat.hpp>

#include "app/match_job.h"

namespace geoflow::compat::deepmatching {

/// DeepMatching's six columns: x1, y1, x2 and y2 in whole pixels, the score and the index. Warns if
/// there are so many matches that they are thinned.
cv::Mat1f rows_of(const MatchJobResult& result, const Warn& warn);

}  // namespace geoflow::compat::deepmatching
