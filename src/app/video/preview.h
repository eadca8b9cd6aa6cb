#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "app/video/name_pattern.h"
#include "geoflow/formats/video/video.h"
#include "geoflow/options.h"

namespace geoflow {

struct PreviewPair {
  PairNumbers numbers;
  bool has_flow = false;
};

/// Safe from any thread.
using ReadFlow = std::function<cv::Mat(PairNumbers)>;

/// Pictures of a video's flow, as a video or a file each. They are drawn at the end, from the
/// files, so that one scale can suit all of them and a resumed run shows the earlier pairs too.
class Preview {
 public:
  /// `name` is a video's or a NamePattern. A `scale` of 0 is chosen from the flow.
  Preview(const std::string& name, float scale, double frames_per_second, double pixel_aspect);

  /// In a video, a pair without flow is black. `warn` must be safe from any thread.
  void draw(std::span<const PreviewPair> pairs, const ReadFlow& flow_of, int threads, bool quiet,
            const Warn& warn);

 private:
  std::optional<VideoWriter> video_;
  NamePattern pictures_;
  float scale_;
};

}  // namespace geoflow
