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
  /// If not empty, both frames are matched at this size. The spacing and the limits on motion are
  /// then in its pixels, and the matches in those of the files.
  cv::Size work_size = {};
  /// If not 0, no match moves further than this along either axis. It replaces `max_motion`.
  float max_shift = 0;
};

struct MatchJobResult {
  Frames frames;
  ScoredMatches found;      ///< Every target lies in frame 2.
  std::vector<int> groups;  ///< See match_groups().
};

/// Throws Error or std::bad_alloc.
MatchJobResult run_match_job(const MatchJob& job, const Warn& warn);

/// The same for frames that have passed through inputs/, in the place of the job's files.
MatchJobResult run_match_job(const MatchJob& job, const Frames& frames, const Warn& warn);

}  // namespace geoflow
