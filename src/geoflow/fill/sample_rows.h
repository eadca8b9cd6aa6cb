#pragma once

#include <opencv2/core/mat.hpp>
#include <span>
#include <vector>

namespace geoflow {

/// A known pixel of a row.
struct KnownPixel {
  int x;
  float confidence;     ///< Above 0, at most 1.
  const float* values;  ///< Its channels, in the caller's matrix.
};

/// Maps one channel into -1 to 1 and back, so that no method depends on its unit or its offset.
struct ValueScale {
  float normalise(float value) const { return static_cast<float>((value - median) / spread); }
  /// Never leaves the range of the samples.
  float restore(float normalised) const;

  double median;  ///< Of some of the samples.
  double spread;  ///< Above 0.
  double lowest;
  double highest;
};

/// The known pixels of a sparse field, by rows.
class SampleRows {
 public:
  /// Takes the arguments of fill(), which must outlive this. Throws Error if no pixel is known.
  /// With `depth`, a value of 0 or less is unknown.
  SampleRows(const cv::Mat& sparse, const cv::Mat& confidence, bool depth = false);

  std::span<const KnownPixel> row(int y) const {
    return std::span(all_).subspan(row_starts_[y], row_starts_[y + 1] - row_starts_[y]);
  }

  /// What weighted_mean() takes: full for the most confident sample, however low its confidence.
  float weight_of(const KnownPixel& sample) const;

  /// Turns the support that weighted_mean() gives for those weights into that of fill().
  void to_support(cv::Mat& weights) const;

  ValueScale scale_of(int channel) const;

 private:
  std::vector<KnownPixel> all_;
  std::vector<size_t> row_starts_ = {0};
  float best_confidence_ = 0;
};

}  // namespace geoflow
