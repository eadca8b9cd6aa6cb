#include "app/extra_outputs.h"

#include <algorithm>

#include "geoflow/formats/raster.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/occlusion/occlusions.h"
#include "geoflow/occlusion/warp_image.h"

namespace geoflow {
namespace {

cv::Mat all_hidden(cv::Size size) {
  cv::Mat mask = large_mat(size, CV_8UC1);
  std::ranges::fill(numbers_of<uchar>(mask), UINT8_MAX);
  return mask;
}

}  // namespace

ExtraWriter::ExtraWriter(const ExtraOutputs& outputs) : invert_masks_(outputs.invert_masks) {
  if (!outputs.backward.empty()) backward_.emplace(outputs.backward);
  if (!outputs.occlusions.empty()) masks_[0].emplace(outputs.occlusions);
  if (!outputs.backward_occlusions.empty()) masks_[1].emplace(outputs.backward_occlusions);
}

void ExtraWriter::write(const Both<cv::Mat>& frames, const Estimate& flows, int threads,
                        const Warn& warn) {
  // Blank frames have nothing to match either, but two equal ones hide nothing.
  const bool is_cut = flows.unrelated && !std::ranges::equal(numbers_of<uchar>(frames[0]),
                                                             numbers_of<uchar>(frames[1]));
  const Both<cv::Mat> flow = {flows.forward, flows.backward};
  for (const int i : {0, 1}) {
    std::optional<OutputFile>& file = masks_[i];
    if (!file) continue;
    const cv::Mat mask =
        is_cut ? all_hidden(frames[i].size())
               : find_occlusions(flow[i], flow[1 - i], frames[i], frames[1 - i], threads);
    write_image(*file, invert_masks_ ? inverted_mask(mask) : mask, warn);
  }
  if (backward_) write_flow(*backward_, flows.backward, warn);
}

}  // namespace geoflow
