#pragma once

#include <array>
#include <string>
#include <vector>

#include "app/resume/record.h"
#include "app/video/name_pattern.h"
#include "app/video/video_job.h"

namespace geoflow {

/// The files that a video's pairs get, apart from previews, and their record. Safe from any thread.
class VideoOutputs {
 public:
  /// Throws Error if a pattern is malformed.
  VideoOutputs(const VideoJob& job, const Warn& warn);

  /// Those of all that are wanted.
  std::vector<std::string> names(PairNumbers pair) const;

  /// `frames` are the checksums of the pair's frames.
  bool are_done(PairNumbers pair, const Both<std::string>& frames);

  /// Checks the places, calls compute() and writes its result.
  void write(PairNumbers pair, const Both<std::string>& frames,
             const std::function<FlowResult()>& compute);

  /// As ResumeRecord::disown(). Returns the name of one file that is there, or an empty one.
  std::string disown(PairNumbers pair);

  /// The forward flow that was written.
  cv::Mat read_flow(PairNumbers pair) const;

 private:
  enum Role { kFlow, kX, kY, kBackward, kMask, kBackwardMask, kConfidence, kRoles };

  /// By role. The path of one that is not wanted is empty.
  std::vector<Product> products(PairNumbers pair, const Both<std::string>& frames) const;

  const VideoJob& job_;
  const Warn warn_;
  const std::string settings_;
  const std::array<NamePattern, kRoles> patterns_;
  ResumeRecord record_;
};

}  // namespace geoflow
