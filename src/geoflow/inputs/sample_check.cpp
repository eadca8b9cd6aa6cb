#include "geoflow/inputs/sample_check.h"

#include <algorithm>
#include <optional>

#include "geoflow/formats/message.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/map_size.h"
#include "geoflow/inputs/maps.h"

namespace geoflow {
namespace {

/// Scaling a value back leaves it this near to the integer that was stored.
constexpr double kRoundingNoise = 0.01;

/// What sensors and programs write for no value, and nobody measures.
constexpr double kUsualMarks[] = {65535, 32767, 99999, 9999, -999, -9999, -32768, -99999};
constexpr double kHugeMark = 1e9;
/// These are often true values, so they are doubted only in a map without any hole.
constexpr double kSmallMarks[] = {0, -1};
/// A mark lies apart from the other values by this share of the larger of the two.
constexpr double kMarkGap = 0.1;

/// The lowest or the highest value, if it is a usual mark and stands apart.
std::optional<double> find_mark(const SampleSurvey& survey, bool has_holes) {
  for (const auto& [end, next] : {std::pair(survey.highest, survey.second_highest),
                                  std::pair(survey.lowest, survey.second_lowest)}) {
    const auto is_end = [end = end](double mark) { return std::abs(end - mark) < kRoundingNoise; };
    const bool small = !has_holes && end < next && std::ranges::any_of(kSmallMarks, is_end);
    const bool usual = std::ranges::any_of(kUsualMarks, is_end) ||
                       (std::abs(end) >= kHugeMark && std::abs(next) < kMarkGap * std::abs(end));
    const double gap = kMarkGap * std::abs(small ? survey.highest : end);
    if ((small || usual) && std::isfinite(next) && std::abs(end - next) > gap) {
      return std::round(end);
    }
  }
  return std::nullopt;
}

}  // namespace

SampleSurvey::SampleSurvey(const cv::Mat& values, const cv::Mat& confidence,
                           const FillOptions& options, double scale) {
  const auto is_known = [&](float value) {
    return std::isfinite(value) && (!options.depth || value > 0);
  };
  for (int y = 0; y < values.rows; ++y) {
    for (int x = 0; x < values.cols; ++x) {
      const std::span pixel(values.ptr<float>(y, x), values.channels());
      if (!std::ranges::all_of(pixel, is_known)) continue;
      if (!confidence.empty() && confidence.at<float>(y, x) == 0) continue;
      ++known;
      for (const float value : pixel) add(value * scale);
    }
  }
}

void SampleSurvey::add(double value) {
  if (value != lowest) second_lowest = std::min(second_lowest, std::max(lowest, value));
  if (value != highest) second_highest = std::max(second_highest, std::min(highest, value));
  lowest = std::min(lowest, value);
  highest = std::max(highest, value);
  has_fractions = has_fractions || std::abs(value - std::round(value)) > kRoundingNoise;
}

void check_sample_size(const cv::Mat& values, cv::Size guide, const Origin& origin) {
  if (values.dims == 2 && fits_guide(values.size(), guide)) return;
  const bool transposed = fits_guide({values.rows, values.cols}, guide);
  origin.refuse(
      "the map is " + to_text(cv::Size(values.cols, values.rows)) + " but the image is " +
      to_text(guide) +
      (transposed ? "; transpose it" : "; give it that size, or a smaller of that shape"));
}

void check_samples(const SparseFile& sparse, const cv::Mat& confidence, cv::Size guide,
                   const FillOptions& options, bool marks_were_named, const Origin& origin) {
  const SampleSurvey survey(sparse.values, confidence, options, sparse.scale);
  if (survey.known == 0) {
    origin.refuse(std::string("no pixel is known; give at least one") +
                  (options.depth ? " distance above 0" : "") + ", with a confidence above 0");
  }
  const bool has_holes = survey.known < sparse.values.total() || marks_were_named;
  const std::optional<double> mark =
      sparse.values.channels() == 1 ? find_mark(survey, has_holes) : std::nullopt;
  if (mark) {
    const std::string value = to_text(static_cast<float>(*mark));
    origin.warn("the value " + value +
                " lies far from the others, but is used as a sample; if it marks holes, name it "
                "by --unknown " +
                value);
  } else if (!has_holes && sparse.values.size() == guide && confidence.empty() &&
             options.noise == 0) {
    origin.warn("every pixel is known; if a value marks the holes, name it by --unknown");
  }
}

FillInputs as_fill_inputs(const FillInputs& given, const FillOptions& options, const Warn& warn,
                          std::span<const float> unknown) {
  const cv::Mat guide = as_frame(given.guide, Origin("the guide", warn));
  const Origin origin("the sparse data", warn);
  check_sample_size(given.values, guide.size(), origin);
  const cv::Mat values = as_samples(given.values, unknown);
  const cv::Mat confidence =
      as_shares(given.confidence, values.size(), Origin("the confidence", warn));
  if (warn) check_samples({values}, confidence, guide.size(), options, !unknown.empty(), origin);
  return {guide, values, confidence};
}

}  // namespace geoflow
