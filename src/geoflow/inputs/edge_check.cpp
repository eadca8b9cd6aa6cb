#include "geoflow/inputs/edge_check.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace geoflow {
namespace {

constexpr int kSamples = 2048;
constexpr int kSmallestSide = 16;

/// Real maps average under a fifth of their peak; inverted ones over four fifths.
constexpr double kInvertedShareOfPeak = 0.6;
/// A correlation with the gradient above this is no accident of sampling.
constexpr double kClearCorrelation = 0.1;

class Correlation {
 public:
  void add(double a, double b) {
    count_ += 1;
    a_ += a;
    b_ += b;
    aa_ += a * a;
    ab_ += a * b;
    bb_ += b * b;
  }

  /// 0 if either side is constant.
  double value() const {
    const double spread_a = aa_ - a_ * a_ / count_;
    const double spread_b = bb_ - b_ * b_ / count_;
    if (spread_a <= 1e-9 * aa_ || spread_b <= 1e-9 * bb_) return 0;
    return (ab_ - a_ * b_ / count_) / std::sqrt(spread_a * spread_b);
  }

 private:
  double count_ = 0, a_ = 0, b_ = 0, aa_ = 0, ab_ = 0, bb_ = 0;
};

/// At an inner pixel, as the mean over the channels.
float gradient_at(const cv::Mat& frame, int x, int y) {
  const int channels = frame.channels();
  int sum = 0;
  for (int c = 0; c < channels; ++c) {
    sum += std::abs(frame.ptr(y, x + 1)[c] - frame.ptr(y, x - 1)[c]) +
           std::abs(frame.ptr(y + 1, x)[c] - frame.ptr(y - 1, x)[c]);
  }
  return static_cast<float>(sum) / channels;
}

}  // namespace

EdgeFault find_edge_fault(const cv::Mat& edges, const cv::Mat& frame) {
  const auto [width, height] = edges.size();
  if (std::min(width, height) < kSmallestSide) return EdgeFault::none;
  Correlation by_rows;
  Correlation by_columns;
  double mean = 0;
  float lowest = 1;
  float peak = 0;
  // A Fibonacci lattice: even, in the order of memory, and in step with no pattern of the image.
  constexpr double kGoldenRatio = 0.6180339887498949;
  for (int i = 0; i < kSamples; ++i) {
    const double turns = i * kGoldenRatio;
    const int x = 1 + static_cast<int>((turns - static_cast<int>(turns)) * (width - 2));
    const int y = 1 + i * (height - 2) / kSamples;
    const float edge = edges.at<float>(y, x);
    // Square roots keep a few strong edges from ruling the sums.
    const float gradient = std::sqrt(gradient_at(frame, x, y));
    by_rows.add(gradient, std::sqrt(edge));
    const int index = x * height + y;
    by_columns.add(gradient, std::sqrt(edges.at<float>(index / width, index % width)));
    mean += edge / kSamples;
    lowest = std::min(lowest, edge);
    peak = std::max(peak, edge);
  }
  const double as_read = by_rows.value();
  if (lowest < peak && mean > kInvertedShareOfPeak * peak && as_read < kClearCorrelation) {
    return EdgeFault::inverted;
  }
  // Few pixels give few independent samples, so a small map needs a wider margin.
  const double margin = std::max(kClearCorrelation, 5 / std::sqrt(width * height));
  const bool fits_transposed = by_columns.value() > std::max(as_read, 0.0) + margin;
  return fits_transposed ? EdgeFault::column_major : EdgeFault::none;
}

}  // namespace geoflow
