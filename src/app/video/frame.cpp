#include "app/video/frame.h"

#include <algorithm>
#include <utility>

#include "geoflow/formats/raster.h"

namespace geoflow {

cv::Mat VideoFrame::image() {
  const std::lock_guard lock(mutex_);
  if (decode_) image_ = std::exchange(decode_, nullptr)();
  return image_;
}

const Pyramid* VideoFrame::features(const cv::Mat& levels, Arena& arena, int threads, bool fast) {
  const std::lock_guard lock(mutex_);
  if (!features_) {
    Context context(threads_for(threads, levels.total()));
    levels_ = levels;
    return &features_.emplace(prepare_frame(context, arena, levels, levels.size(), fast));
  }
  const bool fits = levels.data == levels_.data ||
                    std::ranges::equal(numbers_of<uchar>(levels), numbers_of<uchar>(levels_));
  return fits ? &*features_ : nullptr;
}

}  // namespace geoflow
