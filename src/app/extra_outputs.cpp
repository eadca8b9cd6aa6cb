#include "app/extra_outputs.h"

#include "geoflow/formats/image/image.h"
#include "geoflow/formats/raster.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/occlusion/warp_image.h"

namespace geoflow {
namespace {

/// Probabilities stay floats where the file's format has those, and else become 0 to 255.
cv::Mat in_its_depth(const OutputFile& file, const cv::Mat& probabilities) {
  const ImageFormat* format = image_format_of(file);
  if (format != nullptr && format->holds(CV_32F)) return probabilities;
  return map_numbers<float>(probabilities,
                            [](float p) { return cv::saturate_cast<uint8_t>(255 * p); });
}

}  // namespace

ExtraWriter::ExtraWriter(const ExtraOutputs& outputs) : invert_masks_(outputs.invert_masks) {
  if (!outputs.backward.empty()) backward_.emplace(outputs.backward);
  if (!outputs.occlusions.empty()) masks_[0].emplace(outputs.occlusions);
  if (!outputs.backward_occlusions.empty()) masks_[1].emplace(outputs.backward_occlusions);
  if (!outputs.confidence.empty()) confidence_.emplace(outputs.confidence);
}

void ExtraWriter::write(const FlowResult& result, const Warn& warn) {
  for (const int i : {0, 1}) {
    std::optional<OutputFile>& file = masks_[i];
    if (!file) continue;
    const cv::Mat& mask = i == 0 ? result.occlusions : result.backward_occlusions;
    write_image(*file, invert_masks_ ? inverted_mask(mask) : mask, warn);
  }
  if (confidence_) write_image(*confidence_, in_its_depth(*confidence_, result.confidence), warn);
  if (backward_) write_flow(*backward_, result.backward, warn);
}

}  // namespace geoflow
