#include "geoflow/interpolate/sample_index.h"

#include <algorithm>
#include <tuple>

namespace geoflow {

SampleIndex::SampleIndex(const Samples& samples)
    : blocks_((samples.grid.width + kBlock - 1) / kBlock,
              (samples.grid.height + kBlock - 1) / kBlock) {
  for (int top = 0; top < samples.grid.height; top += kBlock) {
    for (int left = 0; left < samples.grid.width; left += kBlock) {
      starts_.push_back(static_cast<int>(cells_.size()));
      for (int y = top; y < std::min(top + kBlock, samples.grid.height); ++y) {
        for (int x = left; x < left + kBlock; ++x) {
          if (samples.present[y][x] > 0) cells_.emplace_back(x, y);
        }
      }
    }
  }
  starts_.push_back(static_cast<int>(cells_.size()));
}

void SampleIndex::find_nearest(cv::Point cell, size_t count, std::vector<cv::Point>& cells) const {
  const cv::Rect all({}, blocks_);
  cv::Rect window;
  for (int reach = 1; window != all && (window.empty() || cells.size() <= count);
       reach += (reach + 1) / 2) {
    const int side = 2 * reach + 1;
    window = cv::Rect(cell.x / kBlock - reach, cell.y / kBlock - reach, side, side) & all;
    cells.clear();
    for (int j = window.y; j < window.br().y; ++j) {
      const int* row = &starts_[j * blocks_.width + window.x];
      cells.insert(cells.end(), cells_.begin() + row[0], cells_.begin() + row[window.width]);
    }
  }
  std::erase(cells, cell);
  if (cells.size() <= count) return;
  const auto rank = [cell](cv::Point p) { return std::tuple((p - cell).dot(p - cell), p.y, p.x); };
  std::ranges::nth_element(cells, cells.begin() + static_cast<ptrdiff_t>(count), {}, rank);
  cells.resize(count);
}

}  // namespace geoflow
