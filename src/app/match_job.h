#pragma once

#include <string>

#include "geoflow/inputs/frames.h"
#include "geoflow/options.h"

namespace geoflow {

/// Matches between two files, which may differ in size: what `deepmatching` and `geoflow match` do.
struct MatchJob {
  std::string frame1;
  std::string frame2;
  FlowOptions options = {};
  Orientation orientation = Orientation::stored;
  /// If not empty, both frames are matched at this size. The spacing is then in its pixels; the
  /// matches and the limit on their motion stay in those of the files.
  cv::Size work_size = {};
};

struct MatchJobResult {
  Frames frames;
  ScoredMatches found;      ///< Every target lies in frame 2.
  std::vector<int> groups;  ///< See match_groups().
};

/// Throws Error or std::bad_alloc.
MatchJobResult run_match_job(const MatchJob& job, const Warn& warn);

}  // namespace geoflow
