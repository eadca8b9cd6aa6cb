#include "geoflow/refine/slopes.h"

#include <numeric>

#include "geoflow/refine/tuning.h"

namespace geoflow {
namespace {

/// The flow is probed at every so-manyth pixel.
constexpr int kStep = 8;

/// Weighted sums of the four slopes, and of the weight.
using Sums = cv::Vec<float, 5>;

/// The slopes about a pixel, weighted by how flat the flow is there.
Sums probe(const cv::Mat& flow, int x, int y) {
  constexpr int kHalf = kStep / 2;
  const auto at = [&](int right, int down) { return flow.at<cv::Vec2f>(y + down, x + right); };
  const cv::Vec2f bend_x = at(kHalf, 0) + at(-kHalf, 0) - 2 * at(0, 0);
  const cv::Vec2f bend_y = at(0, kHalf) + at(0, -kHalf) - 2 * at(0, 0);
  const cv::Vec2f along_x = (at(kHalf, 0) - at(-kHalf, 0)) / kStep;
  const cv::Vec2f along_y = (at(0, kHalf) - at(0, -kHalf)) / kStep;
  const float flat = tuning::kFlatBendPx * tuning::kFlatBendPx;
  const float share = flat / (flat + bend_x.dot(bend_x) + bend_y.dot(bend_y));
  return Sums(along_x[0], along_x[1], along_y[0], along_y[1], 1) * (share * share);
}

/// The mean slopes, drawn to zero where they are faint or nothing is flat.
cv::Vec4f believed(const Sums& sums) {
  const cv::Vec4f mean = cv::Vec4f(sums.val) / (sums[4] + 1e-3F);
  return mean * (mean.dot(mean) / (mean.dot(mean) + tuning::kFaintSlope * tuning::kFaintSlope));
}

/// It fades to zero where the motion folds the image flat.
cv::Vec4f inverse_stretch(const cv::Vec4f& slopes) {
  const cv::Vec4f adjugate(1 + slopes[3], -slopes[1], -slopes[2], 1 + slopes[0]);
  const float area = adjugate[0] * adjugate[3] - adjugate[1] * adjugate[2];
  return adjugate * (area / std::max(area * area, 0.01F));
}

}  // namespace

FlowSlopes::FlowSlopes(Context& context, const cv::Mat& flow) {
  constexpr int kReach = tuning::kSlopeReachBlocks;
  const cv::Size blocks((flow.cols + kBlock - 1) / kBlock, (flow.rows + kBlock - 1) / kBlock);
  Plane<Sums> sums(context.arena, blocks.width, blocks.height, kReach);
  context.pool.run_bands(blocks.height, [&](int begin, int end) {
    const int stop = std::min(end * kBlock, flow.rows - kStep / 2);
    for (int y = begin * kBlock + kStep / 2; y < stop; y += kStep) {
      for (int x = kStep / 2; x + kStep / 2 < flow.cols; x += kStep) {
        sums[y / kBlock][x / kBlock] += probe(flow, x, y);
      }
    }
  });
  rows_ = {context.arena, blocks.width * kBlock / 2, blocks.height * kFields};
  context.pool.run_bands(blocks.height, [&](int begin, int end) {
    Plane<Sums> columns(context.arena, blocks.width, 1);
    for (int j = begin; j < end; ++j) {
      for (int i = 0; i < blocks.width; ++i) {
        columns[0][i] = {};
        for (int down = -kReach; down <= kReach; ++down) columns[0][i] += sums[j + down][i];
      }
      for (int i = 0; i < blocks.width; ++i) {
        const cv::Vec4f slopes =
            believed(std::accumulate(columns[0] + i - kReach, columns[0] + i + kReach + 1, Sums()));
        const cv::Vec4f fields[] = {slopes, inverse_stretch(slopes)};
        for (int field = 0; field < kFields; ++field) {
          std::fill_n(rows_[j * kFields + field] + i * kBlock / 2, kBlock / 2,
                      fields[field / 4][field % 4]);
        }
      }
    }
  });
}

}  // namespace geoflow
