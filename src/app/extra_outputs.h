#pragma once

#include <optional>
#include <string>

#include "geoflow/core/both.h"
#include "geoflow/formats/output_file.h"
#include "geoflow/options.h"

namespace geoflow {

/// The files of a pair beside its forward flow. An empty name is not wanted.
struct ExtraOutputs {
  std::string backward;
  std::string occlusions;           ///< Of frame 1.
  std::string backward_occlusions;  ///< Of frame 2.
  bool invert_masks = false;        ///< White where a pixel is visible.
  std::string confidence = {};

  FlowRequest request() const {
    return {!backward.empty(), !occlusions.empty(), !backward_occlusions.empty(),
            !confidence.empty()};
  }
};

class ExtraWriter {
 public:
  /// Checks that the places can be written.
  explicit ExtraWriter(const ExtraOutputs& outputs);

  /// Writes and commits all. `result` answers the outputs' request.
  void write(const FlowResult& result, const Warn& warn);

 private:
  std::optional<OutputFile> backward_;
  Both<std::optional<OutputFile>> masks_;
  std::optional<OutputFile> confidence_;
  bool invert_masks_;
};

}  // namespace geoflow
