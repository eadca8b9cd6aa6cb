#include "geoflow/fill.h"

#include <vector>

#include "geoflow/core/checks.h"
#include "geoflow/core/context.h"
#include "geoflow/fill/sample_rows.h"
#include "geoflow/fill/slanted.h"
#include "geoflow/interpolate/weighted_mean.h"
#include "geoflow/options.h"

namespace geoflow {
namespace {

/// The scales and the thread count as the flow functions take them, with the paper's defaults.
FlowOptions as_flow_options(const FillOptions& options) {
  FlowOptions flow;
  flow.interpolation.sigma_r = options.sigma_r.value_or(flow.interpolation.sigma_r);
  flow.interpolation.sigma_s = options.sigma_s.value_or(flow.interpolation.sigma_s);
  flow.threads = options.threads;
  return flow;
}

cv::Mat fill_as_in_paper(Context& context, const cv::Mat& guide, const SampleRows& samples,
                         int channels, const InterpolationOptions& options, cv::Mat& weights) {
  std::vector<ValueScale> scales(channels);
  for (int c = 0; c < channels; ++c) scales[c] = samples.scale_of(c);
  const auto source = [&](int y, float* row) {
    for (const KnownPixel& sample : samples.row(y)) {
      float* terms = row + sample.x * pixel_stride(channels + 1);
      terms[0] = samples.weight_of(sample);
      for (int c = 0; c < channels; ++c) {
        terms[c + 1] = terms[0] * scales[c].normalise(sample.values[c]);
      }
    }
  };
  const Affinities affinities = colour_affinities(context, guide, options.sigma_r, options.sigma_s);
  cv::Mat dense =
      weighted_mean(context, affinities, channels, BranchRule::heavier, source, &weights);
  auto* value = dense.ptr<float>();
  for (size_t pixel = 0; pixel < dense.total(); ++pixel, value += channels) {
    for (int c = 0; c < channels; ++c) value[c] = scales[c].restore(value[c]);
  }
  return dense;
}

}  // namespace

cv::Mat fill(const cv::Mat& guide, const cv::Mat& sparse, const cv::Mat& confidence,
             const FillOptions& options, cv::Mat* support) {
  const FlowOptions flow_options = as_flow_options(options);
  validate(flow_options);
  check_image("the guide", guide);
  check_size("the sparse data", sparse, guide.size());
  if (sparse.depth() != CV_32F) throw Error("the sparse data must be float32; convert it");
  if (!confidence.empty()) check_field("the confidence", confidence, guide.size(), 1, 0, 1);

  const SampleRows samples(sparse, confidence);
  Context context(options.threads);
  cv::Mat weights;  // Not *support yet, which may be one of the inputs.
  const int channels = sparse.channels();
  cv::Mat dense =
      options.method == FillMethod::paper
          ? fill_as_in_paper(context, guide, samples, channels, flow_options.interpolation, weights)
          : fill_slanted(context, guide, samples, channels, options, weights);
  if (support != nullptr) {
    samples.to_support(weights);
    *support = weights;
  }
  return dense;
}

}  // namespace geoflow
