#include "geoflow/fill/sample_rows.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "geoflow/core/median.h"
#include "geoflow/error.h"
#include "geoflow/interpolate/weighted_mean.h"

namespace geoflow {

float ValueScale::restore(float normalised) const {
  return static_cast<float>(std::clamp(median + normalised * spread, lowest, highest));
}

SampleRows::SampleRows(const cv::Mat& sparse, const cv::Mat& confidence) {
  const int channels = sparse.channels();
  const auto is_finite = [](float value) { return std::isfinite(value); };
  for (int y = 0; y < sparse.rows; ++y) {
    const auto* values = sparse.ptr<float>(y);
    for (int x = 0; x < sparse.cols; ++x, values += channels) {
      if (!std::all_of(values, values + channels, is_finite)) continue;
      const float trust = confidence.empty() ? 1 : confidence.at<float>(y, x);
      if (trust < std::numeric_limits<float>::min()) continue;  // The filter flushes denormals.
      all_.push_back({x, trust, values});
      best_confidence_ = std::max(best_confidence_, trust);
    }
    row_starts_.push_back(all_.size());
  }
  if (all_.empty()) {
    throw Error("no pixel is known; give at least one finite value with a confidence above 0");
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
  std::vector<float> values;
  values.reserve(all_.size());
  for (const KnownPixel& sample : all_) values.push_back(sample.values[channel]);
  const auto [lowest, highest] = std::ranges::minmax(values);
  const double middle = median(std::move(values));
  const double spread = std::max(highest - middle, middle - lowest);
  return {middle, spread > 0 ? spread : 1, lowest, highest};
}

}  // namespace geoflow
