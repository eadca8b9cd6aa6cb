#include "geoflow/fill/sample_rows.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "geoflow/core/median.h"
#include "geoflow/error.h"
#include "geoflow/filter/weighted_mean.h"

namespace geoflow {

float ValueScale::restore(float normalised) const {
  return static_cast<float>(std::clamp(median + normalised * spread, lowest, highest));
}

SampleRows::SampleRows(const cv::Mat& sparse, const cv::Mat& confidence, bool depth) {
  const int channels = sparse.channels();
  const int width = sparse.cols;
  const float least = depth ? 0 : -HUGE_VALF;
  const auto is_known = [least](float value) {
    return static_cast<int>(value > least) & static_cast<int>(value < HUGE_VALF);
  };
  size_t known = 0;
  for (int y = 0; y < sparse.rows; ++y) {
    int numbers = 0;
    for (const float value : std::span(sparse.ptr<float>(y), width * channels)) {
      numbers += is_known(value);
    }
    known += numbers / channels;
  }
  all_.reserve(known);

  std::vector<int> columns(width);
  for (int y = 0; y < sparse.rows; ++y) {
    const auto* row = sparse.ptr<float>(y);
    int count = 0;
    for (int x = 0; x < width; ++x) {  // Without a branch, which scattered samples would foil.
      columns[count] = x;
      count += is_known(row[x * channels]);
    }
    for (const int x : std::span(columns).first(count)) {
      const float* values = row + x * channels;
      if (channels > 1 && !std::all_of(values, values + channels, is_known)) continue;
      const float trust = confidence.empty() ? 1 : confidence.at<float>(y, x);
      if (trust < std::numeric_limits<float>::min()) continue;  // The filter flushes denormals.
      all_.push_back({x, trust, values});
      best_confidence_ = std::max(best_confidence_, trust);
    }
    row_starts_.push_back(all_.size());
  }
  if (all_.empty()) {
    throw Error(std::string("no pixel is known; give at least one finite ") +
                (depth ? "distance above 0" : "value") + " with a confidence above 0");
  }
}

float SampleRows::weight_of(const KnownPixel& sample) const {
  return sample.confidence / best_confidence_ * kFullWeight;
}

void SampleRows::to_support(cv::Mat& weights) const {
  for (float& weight : std::span(weights.ptr<float>(), weights.total())) {
    weight = std::clamp(weight * best_confidence_, 0.0F, 1.0F);
  }
}

ValueScale SampleRows::scale_of(int channel) const {
  constexpr size_t kMedianSamples = 500;
  float lowest = HUGE_VALF;
  float highest = -HUGE_VALF;
  for (const KnownPixel& sample : all_) {
    lowest = std::min(lowest, sample.values[channel]);
    highest = std::max(highest, sample.values[channel]);
  }
  std::vector<float> values;
  for (size_t i = 0; i < all_.size(); i += all_.size() / kMedianSamples + 1) {
    values.push_back(all_[i].values[channel]);
  }
  const double middle = median(std::move(values));
  const double spread = std::max(highest - middle, middle - lowest);
  return {middle, spread > 0 ? spread : 1, lowest, highest};
}

}  // namespace geoflow
