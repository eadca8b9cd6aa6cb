#include "geoflow/pipeline/confidence.h"

#include <bit>
#include <cmath>

#include "geoflow/core/large_mat.h"
#include "geoflow/pipeline/tuning.h"

namespace geoflow {

cv::Mat confidence_map(Context& context, const Plane<float>& cells, int halvings, cv::Size size) {
  if (cells.empty()) return large_zeros(size, CV_32FC1);
  const int shift = std::countr_zero(unsigned{kCellSize}) + halvings, side = 1 << shift;
  const auto between = [&, per_pixel = 1.0F / static_cast<float>(side)](int pixel, int count,
                                                                        const auto& at) {
    const int after = (pixel + side / 2) >> shift;
    const float first = at(std::max(after - 1, 0));
    const float share = (static_cast<float>((pixel + side / 2) & (side - 1)) + 0.5F) * per_pixel;
    return first + share * (at(std::min(after, count - 1)) - first);
  };
  const float odds = std::pow(tuning::kHalvingOdds, static_cast<float>(halvings));
  cv::Mat map = large_mat(size, CV_32FC1);
  context.pool.run_bands(size.height, [&](int begin, int end) {
    Plane<float> row(context.arena, cells.width(), 1);
    for (int y = begin; y < end; ++y) {
      for (int i = 0; i < cells.width(); ++i) {
        const float sure = between(y, cells.height(), [&](int j) { return cells[j][i]; });
        row[0][i] = odds * sure / (odds * sure + (1 - sure));
      }
      auto* out = map.ptr<float>(y);
      for (int x = 0; x < size.width; ++x) {
        out[x] = between(x, cells.width(), [&](int i) { return row[0][i]; });
      }
    }
  });
  return map;
}

}  // namespace geoflow
