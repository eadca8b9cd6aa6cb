#include "geoflow/pipeline/checked_estimate.h"

#include <vector>

#include "geoflow/inputs/edges.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/matches.h"

namespace geoflow {

Estimate check_and_estimate(const Pair& given, const FlowOptions& options, const Warn& warn) {
  validate(options);
  const auto& [image1, image2] = given.frames;
  const bool refines = options.refinement.iterations > 0;
  const bool needs_frame2 = refines || given.backward || !given.matches;
  const Frames frames = needs_frame2 || !image2.empty()
                            ? as_frames({image1, image2}, warn)
                            : Frames{as_frame(image1, Origin("frame 1", warn)), {}};
  Pair pair = {{frames.first, frames.second}, {}, {}, given.backward};
  if (refines || options.interpolation.method != Method::paper) {
    pair.edges = as_edges(given.edges, frames.first, Origin("edges", warn));
  }
  std::vector<cv::Vec4f> usable;
  if (given.matches) {
    pair.matches = as_matches(*given.matches, frames.first.size(), Origin("matches", warn), usable);
  }
  return estimate(pair, options, warn);
}

}  // namespace geoflow
