#include "geoflow/occlusion/warp_image.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "geoflow/core/flow_vector.h"
#include "geoflow/formats/raster.h"
#include "geoflow/inputs/missing.h"

namespace geoflow {
namespace {

/// The pixels around a place on one axis, and their weights. The border is replicated.
template <int Count>
struct Taps {
  Taps(double place, int length) {
    const int low = static_cast<int>(place);
    const double t = place - low;
    for (int i = 0; i < Count; ++i) index[i] = std::clamp(low + i + 1 - Count / 2, 0, length - 1);
    if constexpr (Count == 2) {
      weight = {1 - t, t};
    } else {  // Catmull-Rom.
      const double s = 1 - t;
      weight = {-t * s * s / 2, 1 + t * t * (1.5 * t - 2.5), 1 + s * s * (1.5 * s - 2.5),
                -s * t * t / 2};
    }
  }

  std::array<int, Count> index;
  std::array<double, Count> weight;
};

template <class Number>
class Sampler {
 public:
  Sampler(const cv::Mat& image, const Resampling& resampling)
      : image_(image), channels_(image.channels()), resampling_(resampling) {}

  /// `place` lies within the image. A value is unknown where the nearest one is, so a hole keeps
  /// its size and its mark. Beside a hole, it is the bilinear mean of the known ones.
  void sample(cv::Point2d place, Number* out) const {
    const auto* nearest = image_.ptr<Number>(cvFloor(place.y + 0.5), cvFloor(place.x + 0.5));
    std::memcpy(out, nearest, channels_ * sizeof(Number));
    if (resampling_.taps == 1) return;
    for (int c = 0; c < channels_; ++c) {
      if (!is_known_at(nearest, c)) continue;
      Sum sum = resampling_.taps == 4 ? known_sum<4>(place, c) : Sum{.is_whole = false};
      if (!sum.is_whole) sum = known_sum<2>(place, c);
      out[c] = cv::saturate_cast<Number>(sum.is_whole ? sum.value : sum.value / sum.weight);
    }
  }

 private:
  struct Sum {
    double value = 0;
    double weight = 0;
    bool is_whole = true;
  };

  /// A mark counts where every channel has it.
  bool is_known_at(const Number* pixel, int channel) const {
    if (std::is_floating_point_v<Number> && is_missing(pixel[channel])) return false;
    return std::ranges::none_of(resampling_.unknown, [&](float mark) {
      return std::all_of(pixel, pixel + channels_,
                         [mark](Number number) { return static_cast<float>(number) == mark; });
    });
  }

  template <int Count>
  Sum known_sum(cv::Point2d place, int channel) const {
    const Taps<Count> across(place.x, image_.cols), down(place.y, image_.rows);
    Sum sum;
    for (int j = 0; j < Count; ++j) {
      for (int i = 0; i < Count; ++i) {
        const double weight = down.weight[j] * across.weight[i];
        if (weight == 0) continue;
        const auto* pixel = image_.ptr<Number>(down.index[j], across.index[i]);
        if (is_known_at(pixel, channel)) {
          sum.value += weight * pixel[channel];
          sum.weight += weight;
        } else {
          sum.is_whole = false;
        }
      }
    }
    return sum;
  }

  const cv::Mat& image_;
  const int channels_;
  const Resampling& resampling_;
};

template <class Number>
cv::Mat warp_numbers(const cv::Mat& image, const cv::Mat2f& flow, const cv::Mat1b& mask,
                     const Resampling& resampling) {
  const Sampler<Number> sampler(image, resampling);
  const cv::Rect2d area(-0.5, -0.5, image.cols, image.rows);
  cv::Mat result = large_mat(flow.size(), image.type());
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      auto* out = result.ptr<Number>(y, x);
      const cv::Point2d place = cv::Point2d(x, y) + cv::Point2d(flow(y, x)[0], flow(y, x)[1]);
      const bool shows = resampling.replicates_border ? is_known(flow(y, x)) : area.contains(place);
      if (!shows || (mask.data != nullptr && mask(y, x) != 0)) {
        std::fill_n(out, image.channels(), 0);
        continue;
      }
      sampler.sample(
          {std::clamp(place.x, 0.0, image.cols - 1.0), std::clamp(place.y, 0.0, image.rows - 1.0)},
          out);
    }
  }
  return result;
}

}  // namespace

cv::Mat warp_image(const cv::Mat& image, const cv::Mat& flow, const cv::Mat& mask,
                   const Resampling& resampling) {
  return with_number_type(image.depth(), [&](auto zero) {
    return warp_numbers<decltype(zero)>(image, flow, mask, resampling);
  });
}

cv::Mat inverted_mask(const cv::Mat& mask) {
  return map_numbers<uchar>(mask, [](uchar value) -> uchar { return value == 0 ? UINT8_MAX : 0; });
}

}  // namespace geoflow
