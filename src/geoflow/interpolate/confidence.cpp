#include "geoflow/interpolate/confidence.h"

#include "geoflow/core/large_mat.h"

namespace geoflow {

cv::Mat confidence_map(Context& context, const Plane<float>& cells, cv::Size size) {
  // The cells on either side of a pixel, and its way from the first to the second.
  const auto between = [](int pixel, int count, const auto& at) {
    const int after = (pixel + kCellSize / 2) / kCellSize;
    const float first = at(std::max(after - 1, 0));
    const float share = (static_cast<float>(pixel) - cell_centre(after - 1)) / kCellSize;
    return first + share * (at(std::min(after, count - 1)) - first);
  };
  cv::Mat map = large_mat(size, CV_32FC1);
  context.pool.run_bands(size.height, [&](int begin, int end) {
    Plane<float> row(context.arena, cells.width(), 1);
    for (int y = begin; y < end; ++y) {
      for (int i = 0; i < cells.width(); ++i) {
        row[0][i] = between(y, cells.height(), [&](int j) { return cells[j][i]; });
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
