#include "geoflow/inputs/intensity.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "geoflow/formats/raster.h"
#include "geoflow/inputs/missing.h"

namespace geoflow {
namespace {

constexpr size_t kSampledPixels = 65536;
constexpr double kWhite = 255;
constexpr double kDeepWhite = 65535;

/// At each end, this share of the numbers may be dead or hot pixels...
constexpr double kStrayShare = 0.002;
/// ...and counts only this far beyond the others, as a share of their span.
constexpr double kStrayReach = 0.25;
/// Cameras and rectification mark invalid pixels by the ends of 16 bits, up to this share of all.
constexpr double kMarkedShare = 0.3;
/// Resampling overshoots a usual range, by up to this share of it.
constexpr double kOvershoot = 0.1;
/// With fewer intensities than this, rounding to 8 bits costs accuracy.
constexpr double kFewestIntensities = 64;
/// A float16 holds a 255th to within this much intensity.
constexpr double kHalfFloatRounding = 0.07;

struct UsualRange {
  double white;
  IntensityScale scale;
};

/// Of 16 bits the high byte is taken, which undoes both ways to widen 8: times 257 and times 256.
constexpr UsualRange kUsualRanges[] = {
    {1, {0, kWhite}}, {kWhite, {0, 1}}, {kDeepWhite, {127.5, 1.0 / 256}}};

struct Span {
  double low = 0;
  double high = 0;

  double length() const { return high - low; }
};

void append_samples(const cv::Mat& frame, const cv::Mat& ignore, std::vector<double>& samples) {
  size_t step = frame.total() / kSampledPixels + 1;
  while (std::gcd<size_t>(step, frame.cols) > 1) ++step;  // So that every column has its turn.
  with_number_type(frame.depth(), [&]<class Number>(Number /*zero*/) {
    for (size_t i = 0; i < frame.total(); i += step) {
      if (!ignore.empty() && *ignore.ptr(i / frame.cols, i % frame.cols) != 0) continue;
      const auto* pixel = frame.ptr<Number>(i / frame.cols, i % frame.cols);
      samples.insert(samples.end(), pixel, pixel + frame.channels());
    }
  });
}

/// From the lowest to the highest number, without the strays.
Span bulk_of(std::vector<double>& numbers) {
  if (numbers.empty()) return {};
  const auto strays = static_cast<ptrdiff_t>(kStrayShare * static_cast<double>(numbers.size()));
  const auto at_rank = [&](ptrdiff_t rank) {
    std::ranges::nth_element(numbers, numbers.begin() + rank);
    return numbers[rank];
  };
  return {at_rank(strays), at_rank(std::ssize(numbers) - 1 - strays)};
}

/// The span that the intensities should cover.
Span signal_of(std::vector<double> numbers) {
  if (numbers.empty()) return {};
  const auto [lowest, highest] = std::ranges::minmax(numbers);
  const auto most_marks = static_cast<size_t>(kMarkedShare * static_cast<double>(numbers.size()));
  const size_t marks = std::erase_if(numbers, [](double x) { return x == 0 || x == kDeepWhite; });
  const Span bulk = bulk_of(numbers);
  if (bulk.length() == 0 || marks > most_marks) return {lowest, highest};
  const double reach = kStrayReach * bulk.length();
  return {std::max(lowest, bulk.low - reach), std::min(highest, bulk.high + reach)};
}

/// Whether the numbers are 8-bit intensities, which lose nothing in that range.
bool are_widened_bytes(const std::vector<double>& numbers, double white) {
  const auto multiples_of = [&](double step, double tolerance) {
    return std::ranges::all_of(numbers, [&](double x) {
      const double intensity = std::rint(x / step);
      return intensity >= 0 && intensity <= kWhite && std::abs(x / step - intensity) <= tolerance &&
             (intensity > 0 || x == 0);
    });
  };
  if (white == 1) return multiples_of(1 / kWhite, kHalfFloatRounding);
  return multiples_of(white / kWhite, 0) || (white == kDeepWhite && multiples_of(256, 0));
}

}  // namespace

IntensityScale find_intensity_scale(std::span<const cv::Mat> frames, const cv::Mat& ignore) {
  std::vector<double> numbers;
  for (const cv::Mat& frame : frames) append_samples(frame, ignore, numbers);
  std::erase_if(numbers, is_missing);
  for (const auto& [white, scale] : kUsualRanges) {
    const bool only_for_floats = white == 1;
    if (only_for_floats && frames[0].depth() < CV_32F) continue;
    if (are_widened_bytes(numbers, white)) return scale;
  }
  const Span bulk = bulk_of(numbers);
  const Span signal = signal_of(std::move(numbers));
  for (const auto& [white, scale] : kUsualRanges) {
    const bool holds = bulk.low >= -kOvershoot * white && bulk.high <= (1 + kOvershoot) * white;
    if (holds && (signal.length() * scale.gain >= kFewestIntensities || signal.length() == 0)) {
      return scale;
    }
  }
  return {signal.low, signal.length() > 0 ? kWhite / signal.length() : 0, true};
}

cv::Mat to_8_bits(const cv::Mat& frame, const IntensityScale& scale) {
  return with_number_type(frame.depth(), [&]<class Number>(Number /*zero*/) {
    return map_numbers<Number>(frame, [scale](Number number) {
      const double intensity = scale.gain * (number - scale.black);
      return static_cast<uchar>(cvRound(std::min(kWhite, std::max(0.0, intensity))));
    });
  });
}

}  // namespace geoflow
