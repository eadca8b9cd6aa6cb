#pragma once

#include <array>
#include <string>

#include "app/video/name_pattern.h"
#include "app/video/source.h"
#include "app/video/video_job.h"

namespace geoflow {

/// The names of the files that a video's pairs get.
class VideoOutputs {
 public:
  /// Throws Error if a pattern is malformed.
  explicit VideoOutputs(const VideoJob& job);

  /// Throws Error if the first pairs show that two files would share a name, or that one would lie
  /// among the inputs.
  void check(const FrameSource& source) const;

  const NamePattern& forward() const { return patterns_[0]; }
  ExtraOutputs extra(PairNumbers pair) const;

  /// Whether all of the pair's files, apart from its preview, are there.
  bool are_finished(PairNumbers pair) const;
  void make_folders(PairNumbers pair) const;

 private:
  const VideoJob& job_;
  std::array<NamePattern, 5> patterns_;
};

}  // namespace geoflow
