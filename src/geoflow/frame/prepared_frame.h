#pragma once

#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

#include "geoflow/frame/detail.h"
#include "geoflow/frame/half_frame.h"
#include "geoflow/frame/pyramid.h"

namespace geoflow {

/// One image, and all that the stages derive from it alone. Each part is built when it is first
/// asked for, and then serves every stage, both directions and both pairs of a video's frame.
///
/// Safe from any thread. A part lies in the arena of the context that built it, which must outlive
/// the frame.
class PreparedFrame {
 public:
  /// The parts that can be freed before the frame is. The first is most of the second.
  enum Part { kFinestDescriptors, kPyramid, kHalf, kParts };

  /// `image` is CV_8UC1 or CV_8UC3. It is not copied, and must not change. The frame belongs to
  /// this many `pairs`, which must agree in their sizes and in `fast`.
  explicit PreparedFrame(cv::Mat image, int pairs = 1);

  const cv::Mat& image() const { return image_; }
  cv::Size size() const { return image_.size(); }

  const Luminance& luminance(Context& context) const;

  /// The pyramid up to `top`, perhaps without descriptors: enough to be warped.
  const Pyramid& pyramid(Context& context, int top) const;

  /// The pyramid with the descriptors for matching against a frame of the size `partner`. With
  /// `fast`, they end at half size.
  const Pyramid& described(Context& context, cv::Size partner, bool fast) const;

  const HalfFrame& half(Context& context) const;

  /// The luminance under a Gaussian of `sigma` pixels.
  const Luminance& blurred(Context& context, float sigma) const;

  Detail detail(Context& context) const;

  /// The frame at half its size, for as many pairs.
  PreparedFrame& shrunk(Context& context) const;

  /// Tells that one pair holds no more references to a part. After the last pair it is freed, so
  /// that the next stage gets its pages.
  void release(Part part);

 private:
  const cv::Mat image_;
  const int pairs_;
  mutable std::recursive_mutex mutex_;
  mutable Pyramid pyramid_;
  mutable std::optional<HalfFrame> half_;
  mutable std::map<float, Luminance> blurred_;
  mutable std::optional<Detail> detail_;
  mutable std::unique_ptr<PreparedFrame> shrunk_;
  std::array<int, kParts> users_ = {};
};

}  // namespace geoflow
