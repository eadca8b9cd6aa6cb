#include "geoflow/inputs/missing.h"

#include <algorithm>
#include <functional>
#include <limits>

#include "geoflow/formats/raster.h"

namespace geoflow {
namespace {

/// For each pixel, up to three channels times a weight, and then that weight.
using Weighted = cv::Mat_<cv::Vec4f>;

cv::Vec4f bilinear_parent(const Weighted& coarse, int x, int y) {
  const auto beside = [](int i, int count) {
    return std::clamp(i / 2 + (i % 2 == 0 ? -1 : 1), 0, count - 1);
  };
  const auto row = [&](int j) {
    return 0.75F * coarse(j, x / 2) + 0.25F * coarse(j, beside(x, coarse.cols));
  };
  return 0.75F * row(y / 2) + 0.25F * row(beside(y, coarse.rows));
}

/// at(x, y) is a pixel of the finer level, which has this size. Every weight of the result is 1,
/// unless all of those are 0.
template <class At>
Weighted filled_half(cv::Size size, const At& at) {
  Weighted half = large_zeros({(size.width + 1) / 2, (size.height + 1) / 2}, CV_32FC4);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) half(y / 2, x / 2) += at(x, y);
  }
  for (cv::Vec4f& sum : half) sum /= std::max(sum[3], 1.0F);
  if (half.total() == 1) return half;
  const std::function<cv::Vec4f(int, int)> own = [&](int x, int y) { return half(y, x); };
  const Weighted quarter = filled_half(half.size(), own);
  for (int y = 0; y < half.rows; ++y) {
    for (int x = 0; x < half.cols; ++x) {
      if (half(y, x)[3] == 0) half(y, x) = bilinear_parent(quarter, x, y);
    }
  }
  return half;
}

template <class Number>
cv::Mat flattened(const cv::Mat& image) {
  const int colours = image.channels() - 1;
  const Number* clear = nullptr;
  double opaque = 0;
  for (int y = 0; y < image.rows; ++y) {
    for (int x = 0; x < image.cols; ++x) {
      const Number* pixel = image.ptr<Number>(y, x);
      opaque = std::max<double>(opaque, pixel[colours]);
      if (pixel[colours] != 0) continue;
      if (clear != nullptr && !std::equal(pixel, pixel + colours, clear))
        return without_alpha(image);
      clear = pixel;
    }
  }
  if (clear == nullptr || opaque == 0 || is_missing(opaque)) return without_alpha(image);
  const double white = std::is_integral_v<Number> && sizeof(Number) == 1
                           ? std::numeric_limits<Number>::max()
                           : opaque;
  cv::Mat result = large_mat(image.size(), CV_MAKETYPE(image.depth(), colours));
  for (int y = 0; y < image.rows; ++y) {
    for (int x = 0; x < image.cols; ++x) {
      const Number* pixel = image.ptr<Number>(y, x);
      for (int c = 0; c < colours; ++c) {
        result.ptr<Number>(y, x)[c] =
            cv::saturate_cast<Number>(pixel[colours] / white * (0.25 * white + 0.75 * pixel[c]));
      }
    }
  }
  return result;
}

}  // namespace

cv::Mat missing_pixels(const cv::Mat& image) {
  cv::Mat missing;
  with_number_type(image.depth(), [&]<class Number>(Number /*zero*/) {
    for (int y = 0; std::is_floating_point_v<Number> && y < image.rows; ++y) {
      const Number* row = image.ptr<Number>(y);
      for (int i = 0, count = image.cols * image.channels(); i < count; ++i) {
        if (!is_missing(row[i])) continue;
        if (missing.empty()) missing = large_zeros(image.size(), CV_8UC1);
        missing.at<uchar>(y, i / image.channels()) = 1;
      }
    }
  });
  return missing;
}

cv::Mat either_unknown(const cv::Mat& first, const cv::Mat& second) {
  if (first.empty() || first.data == second.data) return second;
  if (second.empty()) return first;
  cv::Mat both = large_mat(first.size(), CV_8UC1);
  for (int y = 0; y < both.rows; ++y) {
    std::transform(first.ptr(y), first.ptr(y) + both.cols, second.ptr(y), both.ptr(y),
                   std::bit_or());
  }
  return both;
}

cv::Mat inpaint(const cv::Mat& frame, const cv::Mat& unknown) {
  if (unknown.empty()) return frame;
  const int channels = frame.channels();
  const Weighted half = filled_half(frame.size(), [&](int x, int y) {
    cv::Vec4f pixel;
    if (unknown.at<uchar>(y, x) != 0) return pixel;
    std::copy_n(frame.ptr(y, x), channels, pixel.val);
    pixel[3] = 1;
    return pixel;
  });
  cv::Mat result = large_copy(frame);
  for (int y = 0; y < frame.rows; ++y) {
    for (int x = 0; x < frame.cols; ++x) {
      if (unknown.at<uchar>(y, x) == 0) continue;
      const cv::Vec4b colour = bilinear_parent(half, x, y);
      std::copy_n(colour.val, channels, result.ptr(y, x));
    }
  }
  return result;
}

cv::Mat visible_colours(const cv::Mat& image) {
  if (image.channels() % 2 != 0) return image;
  return with_number_type(image.depth(),
                          [&]<class Number>(Number /*zero*/) { return flattened<Number>(image); });
}

}  // namespace geoflow
