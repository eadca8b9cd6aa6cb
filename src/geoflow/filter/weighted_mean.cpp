#include "geoflow/filter/weighted_mean.h"

#include <atomic>
#include <cmath>
#include <limits>

#include "geoflow/core/large_mat.h"

namespace geoflow {
namespace {

/// The fall-back is smooth, so it works on blocks of this many pixels a side.
constexpr int kBlock = 8;

/// What the fall-back's longest path costs: little enough that no weight underflows.
constexpr float kCostAcrossImage = 70;

/// Writes the means of one row, and NaN to channel 0 of the pixels that have none. Returns whether
/// there were such. kChannels is the count where known at compile time, else 0.
template <int kChannels>
bool divide_row(const float* sums, int width, int any_channels, float* means) {
  const int channels = kChannels > 0 ? kChannels : any_channels;
  const int stride = pixel_stride(channels + 1);
  int unreached = 0;
  for (int x = 0; x < width; ++x, sums += stride, means += channels) {
    const bool reached = sums[0] >= kLeastWeight;
    const float inverse = reached ? 1 / sums[0] : std::numeric_limits<float>::quiet_NaN();
    for (int c = 0; c < channels; ++c) means[c] = sums[c + 1] * inverse;
    unreached |= static_cast<int>(!reached);
  }
  return unreached != 0;
}

/// Gives each NaN pixel the mean under a wide, purely spatial kernel.
void fill_unreached(Context& context, const RowSource& source, cv::Mat& means) {
  const int channels = means.channels();
  const int stride = pixel_stride(channels + 1);
  const cv::Size blocks((means.cols + kBlock - 1) / kBlock, (means.rows + kBlock - 1) / kBlock);
  const auto rows_of = [&](int block) {
    return cv::Range(block * kBlock, std::min((block + 1) * kBlock, means.rows));
  };

  Plane<float> pooled(context.arena, blocks.width * stride, blocks.height);
  context.pool.run_bands(blocks.height, [&](int begin, int end) {
    Plane<float> row(context.arena, means.cols * stride, 1);
    for (int y = rows_of(begin).start; y < rows_of(end - 1).end; ++y) {
      std::fill_n(row[0], row.width(), 0.0F);
      source(y, row[0]);
      for (int x = 0; x < means.cols; ++x) {
        const float* sample = row[0] + x * stride;
        if (sample[0] == 0) continue;
        for (int c = 0; c <= channels; ++c) {
          pooled[y / kBlock][x / kBlock * stride + c] += sample[c];
        }
      }
    }
  });

  const float step_cost = kCostAcrossImage / static_cast<float>(blocks.width + blocks.height);
  geodesic_filter(
      context, uniform_affinities(context, blocks, step_cost), {.channels = channels + 1},
      [&](int block, float* samples) { std::copy_n(pooled[block], pooled.width(), samples); },
      [&](int block, const float* sums) {
        for (int y = rows_of(block).start; y < rows_of(block).end; ++y) {
          auto* mean = means.ptr<float>(y);
          for (int x = 0; x < means.cols; ++x, mean += channels) {
            if (!std::isnan(mean[0])) continue;
            const float* sum = sums + x / kBlock * stride;
            for (int c = 0; c < channels; ++c) mean[c] = sum[0] > 0 ? sum[c + 1] / sum[0] : 0;
          }
        }
      });
}

}  // namespace

cv::Mat weighted_mean(Context& context, const Affinities& affinities, int channels, BranchRule rule,
                      const RowSource& source, cv::Mat* support) {
  const cv::Size size(affinities.left.width(), affinities.left.height());
  cv::Mat means = large_mat(size, CV_32FC(channels));
  if (support != nullptr) *support = large_mat(size, CV_32FC1);
  const auto divide = channels == 1 ? divide_row<1> : channels == 2 ? divide_row<2> : divide_row<0>;
  std::atomic<bool> any_unreached = false;
  geodesic_filter(context, affinities, {.channels = channels + 1, .rule = rule}, source,
                  [&](int y, const float* sums) {
                    if (divide(sums, size.width, channels, means.ptr<float>(y))) {
                      any_unreached = true;
                    }
                    if (support == nullptr) return;
                    auto* weights = support->ptr<float>(y);
                    for (int x = 0; x < size.width; ++x) {
                      weights[x] = sums[x * pixel_stride(channels + 1)] / kFullWeight;
                    }
                  });
  if (any_unreached) fill_unreached(context, source, means);
  return means;
}

}  // namespace geoflow
