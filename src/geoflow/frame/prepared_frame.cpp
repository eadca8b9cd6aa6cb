#include "geoflow/frame/prepared_frame.h"

#include <utility>

#include "geoflow/frame/blur.h"
#include "geoflow/frame/exposure.h"
#include "geoflow/frame/shrink.h"
#include "geoflow/frame/tuning.h"

namespace geoflow {

PreparedFrame::PreparedFrame(cv::Mat image, int pairs) : image_(std::move(image)), pairs_(pairs) {
  users_.fill(pairs);
}

const Pyramid& PreparedFrame::pyramid(Context& context, int top) const {
  const std::lock_guard lock(mutex_);
  luminance(context);
  add_levels(context, top, pyramid_);
  return pyramid_;
}

const Pyramid& PreparedFrame::described(Context& context, cv::Size partner, bool fast) const {
  const int top = top_level(size(), partner);
  pyramid(context, top);
  const std::lock_guard lock(mutex_);
  add_descriptors(context, fast && top > tuning::kFastAboveTop ? 1 : 0, pyramid_);
  return pyramid_;
}

const HalfFrame& PreparedFrame::half(Context& context) const {
  const std::lock_guard lock(mutex_);
  if (!half_) half_ = halve(context, image_, luminance(context));
  return *half_;
}

const Luminance& PreparedFrame::blurred(Context& context, float sigma) const {
  const std::lock_guard lock(mutex_);
  Luminance& blurred = blurred_[sigma];
  if (blurred.empty()) blurred = gaussian_blur(context, luminance(context), sigma);
  return blurred;
}

Detail PreparedFrame::detail(Context& context) const {
  const std::lock_guard lock(mutex_);
  if (!detail_) detail_ = detail_of(context, image_);
  return *detail_;
}

PreparedFrame& PreparedFrame::shrunk(Context& context) const {
  const std::lock_guard lock(mutex_);
  if (!shrunk_) shrunk_ = std::make_unique<PreparedFrame>(shrink(context, image_), pairs_);
  return *shrunk_;
}

void PreparedFrame::release(Part part) {
  const std::lock_guard lock(mutex_);
  if (users_[part] > 0 && --users_[part] > 0) return;
  if (part == kHalf) return half_.reset();
  if (part == kFinestDescriptors) {
    pyramid_.descriptors[0] = {};
    return;
  }
  // The luminance itself is left alone, since the other pair may be reading it.
  pyramid_.descriptors = {};
  for (; pyramid_.top > 0; --pyramid_.top) pyramid_.levels[pyramid_.top] = {};
  pyramid_.finest = 0;
}

const Luminance& PreparedFrame::luminance(Context& context) const {
  const std::lock_guard lock(mutex_);
  if (pyramid_.levels[0].empty()) {
    pyramid_.levels[0] = luminance_of(context, image_);
    pyramid_.exposure = exposure_of(pyramid_.levels[0]);
  }
  return pyramid_.levels[0];
}

}  // namespace geoflow
