#include "geoflow/occlusion/warp_image.h"

#include <algorithm>
#include <cmath>

#include "geoflow/formats/raster.h"

namespace geoflow {
namespace {

/// The two pixels around a place on one axis. On a pixel both are that one, so that a neighbour
/// that is not finite stays out of it.
struct Taps {
  Taps(double place, int length, bool nearest) {
    place = std::clamp(nearest ? std::floor(place + 0.5) : place, 0.0, length - 1.0);
    low = static_cast<int>(place);
    share = place - low;
    high = share > 0 ? low + 1 : low;
  }

  double mix(double at_low, double at_high) const {
    return share > 0 ? (1 - share) * at_low + share * at_high : at_low;
  }

  int low;
  int high;
  double share;
};

template <class Number>
cv::Mat warp_numbers(const cv::Mat& image, const cv::Mat2f& flow, const cv::Mat1b& mask,
                     bool nearest) {
  const int channels = image.channels();
  const cv::Rect2d area(-0.5, -0.5, image.cols, image.rows);
  cv::Mat result = large_mat(image.size(), image.type());
  for (int y = 0; y < image.rows; ++y) {
    for (int x = 0; x < image.cols; ++x) {
      auto* out = result.ptr<Number>(y, x);
      const cv::Point2d place = cv::Point2d(x, y) + cv::Point2d(flow(y, x)[0], flow(y, x)[1]);
      if (!area.contains(place) || (mask.data != nullptr && mask(y, x) != 0)) {
        std::fill_n(out, channels, 0);
        continue;
      }
      const Taps across(place.x, image.cols, nearest);
      const Taps down(place.y, image.rows, nearest);
      for (int c = 0; c < channels; ++c) {
        const auto in_row = [&](int row) {
          return across.mix(image.ptr<Number>(row, across.low)[c],
                            image.ptr<Number>(row, across.high)[c]);
        };
        out[c] = cv::saturate_cast<Number>(down.mix(in_row(down.low), in_row(down.high)));
      }
    }
  }
  return result;
}

}  // namespace

cv::Mat warp_image(const cv::Mat& image, const cv::Mat& flow, const cv::Mat& mask, bool nearest) {
  return with_number_type(image.depth(), [&](auto zero) {
    return warp_numbers<decltype(zero)>(image, flow, mask, nearest);
  });
}

cv::Mat inverted_mask(const cv::Mat& mask) {
  return map_numbers<uchar>(mask, [](uchar value) -> uchar { return value == 0 ? UINT8_MAX : 0; });
}

}  // namespace geoflow
