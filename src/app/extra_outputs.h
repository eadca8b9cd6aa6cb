#pragma once

#include <array>
#include <optional>
#include <string>

#include "geoflow/formats/output_file.h"
#include "geoflow/pipeline/estimate.h"

namespace geoflow {

/// The files of a pair beside its forward flow. An empty name is not wanted.
struct ExtraOutputs {
  std::string backward;
  std::string occlusions;           ///< Of frame 1.
  std::string backward_occlusions;  ///< Of frame 2.
  bool invert_masks = false;        ///< White where a pixel is visible.

  /// Each of them needs the backward flow.
  bool any() const { return !(backward + occlusions + backward_occlusions).empty(); }
};

class ExtraWriter {
 public:
  /// Checks that the places can be written.
  explicit ExtraWriter(const ExtraOutputs& outputs);

  /// Finds the masks that are wanted, and writes and commits all. Across a scene cut, every pixel
  /// is hidden.
  void write(const Both<cv::Mat>& frames, const Estimate& flows, int threads, const Warn& warn);

 private:
  std::optional<OutputFile> backward_;
  Both<std::optional<OutputFile>> masks_;
  bool invert_masks_;
};

}  // namespace geoflow
