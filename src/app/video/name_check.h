#pragma once

#include <string>
#include <unordered_set>

#include "app/files.h"
#include "app/video/outputs.h"
#include "app/video/source.h"

namespace geoflow {

/// Refuses the names of a video's outputs and previews where two lead to one file, or one to an
/// input.
class NameCheck {
 public:
  NameCheck(const VideoJob& job, const FrameSource& source, const VideoOutputs& outputs);

  /// Throws Error if one of the pair's names is taken. A pair takes its names once.
  void take(PairNumbers pair);

  /// Frees the names of all pairs.
  void restart();

  bool is_taken(const std::string& name) const;

 private:
  void take(const std::string& name);

  const VideoJob& job_;
  const Listing* const listing_;
  const VideoOutputs& outputs_;
  const NamePattern pictures_;
  InputSet inputs_;
  std::unordered_set<size_t> taken_;  ///< Hashes of places, since there may be millions.
};

}  // namespace geoflow
