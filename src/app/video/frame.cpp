#include "app/video/frame.h"

#include <utility>

#include "geoflow/formats/raster.h"

namespace geoflow {

cv::Mat VideoFrame::image() {
  const std::lock_guard lock(mutex_);
  if (decode_) image_ = std::exchange(decode_, nullptr)();
  return image_;
}

PreparedFrame* VideoFrame::prepared(const cv::Mat& narrowed) {
  const std::lock_guard lock(mutex_);
  if (!prepared_) return &prepared_.emplace(narrowed, 2);
  return are_identical(narrowed, prepared_->image()) ? &*prepared_ : nullptr;
}

}  // namespace geoflow
