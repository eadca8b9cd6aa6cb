#include "app/video/frame.h"

#include <utility>

#include "app/resume/contents.h"
#include "geoflow/formats/raster.h"

namespace geoflow {

cv::Mat VideoFrame::image() {
  const std::lock_guard lock(mutex_);
  if (decode_) image_ = std::exchange(decode_, nullptr)();
  return image_;
}

std::string VideoFrame::checksum() {
  const std::lock_guard lock(checksum_mutex_);
  if (checksum_.empty()) {
    checksum_ = path.empty() ? checksum_of_image(image()) : checksum_of_file(path);
  }
  return checksum_;
}

PreparedFrame* VideoFrame::prepared(const cv::Mat& narrowed, int pairs) {
  const std::lock_guard lock(mutex_);
  if (!prepared_) return &prepared_.emplace(narrowed, pairs);
  return are_identical(narrowed, prepared_->image()) ? &*prepared_ : nullptr;
}

}  // namespace geoflow
