#include "geoflow/fill.h"

#include <limits>
#include <string>
#include <vector>

#include "geoflow/core/checks.h"
#include "geoflow/core/context.h"
#include "geoflow/fill/plane_median/plane_median.h"
#include "geoflow/fill/sample_rows.h"
#include "geoflow/fill/slanted.h"
#include "geoflow/filter/weighted_mean.h"
#include "geoflow/inputs/sample_check.h"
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

/// A small map with each pixel at the nearest one of a matrix of `size`, whose others are 0.
cv::Mat spread_out(const cv::Mat& map, cv::Size size) {
  cv::Mat large(size, map.type());
  std::memset(large.data, 0, large.total() * large.elemSize());
  for (int y = 0; y < map.rows; ++y) {
    for (int x = 0; x < map.cols; ++x) {
      std::memcpy(large.ptr(static_cast<int>((y + 0.5) * size.height / map.rows),
                            static_cast<int>((x + 0.5) * size.width / map.cols)),
                  map.ptr(y, x), map.elemSize());
    }
  }
  return large;
}

void check_options(const FillOptions& options, int channels) {
  validate(as_flow_options(options));
  check_range("noise", options.noise, 0, std::numeric_limits<float>::max());
  if (options.method == FillMethod::paper && (options.depth || options.noise > 0)) {
    throw Error("the paper's method knows neither depth nor noise; use the default method");
  }
  if (options.depth && channels > 1) {
    throw Error("depth has one channel, but the sparse data has " + std::to_string(channels) +
                "; give the distances alone");
  }
}

cv::Mat fill_checked(const FillInputs& inputs, const FillOptions& options, cv::Mat* support) {
  const auto& [guide, sparse, confidence] = inputs;
  const bool is_small = sparse.size() != guide.size();
  if (is_small && options.method == FillMethod::paper) {
    const cv::Mat trust = confidence.empty() ? cv::Mat1f(sparse.size(), 1) : cv::Mat1f(confidence);
    return fill_checked({guide, spread_out(sparse, guide.size()), spread_out(trust, guide.size())},
                        options, support);
  }

  const SampleRows samples(sparse, confidence, options.depth);
  Context context(threads_for(options.threads, guide.total()));
  cv::Mat weights;  // Not *support yet, which may be one of the inputs.
  const int channels = sparse.channels();
  cv::Mat dense;
  if (options.method == FillMethod::paper) {
    dense = fill_as_in_paper(context, guide, samples, channels,
                             as_flow_options(options).interpolation, weights);
  } else if (is_small || options.depth || options.noise > 0) {
    dense = fill_by_plane_median(context, guide, samples, sparse.size(), channels, options,
                                 support != nullptr ? &weights : nullptr);
  } else {
    dense = fill_slanted(context, guide, samples, channels, options, weights);
  }
  if (support != nullptr) {
    samples.to_support(weights);
    *support = weights;
  }
  return dense;
}

}  // namespace

cv::Mat fill(const cv::Mat& guide, const cv::Mat& sparse, const cv::Mat& confidence,
             const FillOptions& options, cv::Mat* support) {
  return fill(guide, sparse, confidence, options, support, {});
}

cv::Mat fill(const cv::Mat& guide, const cv::Mat& sparse, const cv::Mat& confidence,
             const FillOptions& options, cv::Mat* support, const Warn& warn) {
  check_options(options, sparse.channels());
  return fill_checked(as_fill_inputs({guide, sparse, confidence}, options, warn), options, support);
}

}  // namespace geoflow
