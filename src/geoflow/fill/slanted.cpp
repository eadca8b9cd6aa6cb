#include "geoflow/fill/slanted.h"

#include <cmath>

#include "geoflow/core/large_mat.h"
#include "geoflow/fill/colours.h"
#include "geoflow/fill/slopes.h"
#include "geoflow/fill/tuning.h"
#include "geoflow/filter/weighted_mean.h"

namespace geoflow {
namespace {

/// Where both kernels underflow, this weight lets the far one's fall-back decide.
constexpr float kLeastFarWeight = 1e-30F;

/// What all channels have in common.
struct Guide {
  Guide(Context& context, const cv::Mat& image, const FillOptions& options)
      : sigma_r(options.sigma_r.value_or(kDefaultSigmaR)),
        colours(saturated_colours(context, image)) {
    average(context, kDenoising, colours);
    const float sigma_s = options.sigma_s.value_or(kDefaultSigmaS);
    near = edge_affinities(context, colours, kNear, sigma_r, sigma_s);
    far = edge_affinities(context, colours, kFar, sigma_r, sigma_s);
  }

  template <size_t kCount>
  void average(Context& context, Averaging how, Planes<kCount>& planes) const {
    average_similar(context, colours, how.colour_scale * sigma_r, how.window, planes);
  }

  float sigma_r;
  Colours colours;
  Affinities near;
  Affinities far;
};

/// The means of a source of (value, x, y) under the sum of both kernels.
LocalMeans local_means(Context& context, const Guide& guide, const RowSource& source,
                       cv::Mat& far_weights) {
  cv::Mat near_weights;
  const cv::Mat3f near =
      weighted_mean(context, guide.near, 3, BranchRule::average, source, &near_weights);
  const cv::Mat3f far =
      weighted_mean(context, guide.far, 3, BranchRule::average, source, &far_weights);
  LocalMeans means;
  for (auto& mean : means) mean = Plane<float>::uninitialised(context.arena, far.cols, far.rows);
  context.pool.run_bands(far.rows, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      for (int x = 0; x < far.cols; ++x) {
        const float far_weight = kFarShare * std::max(far_weights.at<float>(y, x), kLeastFarWeight);
        const float share = far_weight / (far_weight + near_weights.at<float>(y, x));
        const cv::Vec3f mean = near(y, x) + share * (far(y, x) - near(y, x));
        for (int c = 0; c < 3; ++c) means[c][y][x] = mean[c];
      }
    }
  });
  return means;
}

/// Moves the plane towards value_of(sample, y) at each sample, all the way at confidence 1.
template <class ValueOf>
void put_back(const SampleRows& samples, Plane<float>& plane, const ValueOf& value_of) {
  for (int y = 0; y < plane.height(); ++y) {
    for (const KnownPixel& sample : samples.row(y)) {
      float& value = plane[y][sample.x];
      value = std::lerp(value, static_cast<float>(value_of(sample, y)), sample.confidence);
    }
  }
}

void fill_channel(Context& context, const Guide& guide, const SampleRows& samples, int channel,
                  cv::Mat& dense, cv::Mat& weights) {
  const ValueScale scale = samples.scale_of(channel);
  const auto value_of = [&](const KnownPixel& sample, int /*y*/) {
    return scale.normalise(sample.values[channel]);
  };
  const auto source = [&](int y, float* row) {
    for (const KnownPixel& sample : samples.row(y)) {
      const float weight = samples.weight_of(sample);
      const std::array terms = {weight, weight * value_of(sample, y), weight * sample.x,
                                weight * y};
      std::ranges::copy(terms, row + sample.x * pixel_stride(terms.size()));
    }
  };

  LocalMeans means = local_means(context, guide, source, weights);
  put_back(samples, means[kValue], value_of);
  put_back(samples, means[kCentroidX],
           [](const KnownPixel& sample, int /*y*/) { return sample.x; });
  put_back(samples, means[kCentroidY], [](const KnownPixel& /*sample*/, int y) { return y; });
  for (const Averaging& sharing : kSharing) guide.average(context, sharing, means);

  Planes<1> values = {follow_slopes(context, guide.far, means)};
  put_back(samples, values[0], value_of);
  guide.average(context, kSoftening, values);

  const int channels = dense.channels();
  for (int y = 0; y < dense.rows; ++y) {
    float* row = dense.ptr<float>(y) + channel;
    for (int x = 0; x < dense.cols; ++x) row[x * channels] = scale.restore(values[0][y][x]);
    for (const KnownPixel& sample : samples.row(y)) {
      float& value = row[sample.x * channels];
      value = std::lerp(value, sample.values[channel], sample.confidence);
    }
  }
}

}  // namespace

cv::Mat fill_slanted(Context& context, const cv::Mat& guide, const SampleRows& samples,
                     int channels, const FillOptions& options, cv::Mat& weights) {
  const Guide prepared(context, guide, options);
  cv::Mat dense = large_mat(guide.size(), CV_32FC(channels));
  for (int channel = 0; channel < channels; ++channel) {
    fill_channel(context, prepared, samples, channel, dense, weights);
  }
  return dense;
}

}  // namespace geoflow
