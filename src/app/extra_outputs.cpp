#include "app/extra_outputs.h"

#include "geoflow/formats/image/image.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/occlusion/warp_image.h"

namespace geoflow {

ExtraWriter::ExtraWriter(const ExtraOutputs& outputs) : invert_masks_(outputs.invert_masks) {
  if (!outputs.backward.empty()) backward_.emplace(outputs.backward);
  if (!outputs.occlusions.empty()) masks_[0].emplace(outputs.occlusions);
  if (!outputs.backward_occlusions.empty()) masks_[1].emplace(outputs.backward_occlusions);
}

void ExtraWriter::write(const FlowResult& result, const Warn& warn) {
  for (const int i : {0, 1}) {
    std::optional<OutputFile>& file = masks_[i];
    if (!file) continue;
    const cv::Mat& mask = i == 0 ? result.occlusions : result.backward_occlusions;
    write_image(*file, invert_masks_ ? inverted_mask(mask) : mask, warn);
  }
  if (backward_) write_flow(*backward_, result.backward, warn);
}

}  // namespace geoflow
